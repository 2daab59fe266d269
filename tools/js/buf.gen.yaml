# The types of the API's messages in JSON, against which tsc checks the page. Run from the root.
version: v2
clean: true
plugins:
  - local: tools/js/node_modules/.bin/protoc-gen-es
    out: tools/js/generated
    opt: [target=dts, json_types=true]
