// Patterns are relative to the repository's root, where tools/lint.py runs ESLint.

import js from "@eslint/js";
import globals from "globals";

// Each of these would read a user's text as markup.
const MARKUP_SINKS = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "srcdoc"];

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": ["error", ...MARKUP_SINKS.map((property) => ({ property }))],
    },
  },
  { files: ["client/web/**", "tests/e2e/web/**"], languageOptions: { globals: globals.browser } },
  { files: ["**/*.mjs", "tools/**"], languageOptions: { globals: globals.nodeBuiltin } },
];
