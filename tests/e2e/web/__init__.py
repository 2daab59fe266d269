"""A package, so that the browser ends with this folder: Playwright keeps an event loop running."""
