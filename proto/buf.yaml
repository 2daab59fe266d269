version: v1
lint:
  use:
    - STANDARD
    - COMMENTS
breaking:
  use:
    - FILE
