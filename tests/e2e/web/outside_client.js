// A web client of cutnode as others would write one, with Connect's own library.

import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { Code, createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";

const descriptors = new Uint8Array(await (await fetch("/api.binpb")).arrayBuffer());
const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptors));

export function connect(baseUrl) {
  const service = registry.getService("cutnode.v1.SearchService");
  return createClient(service, createConnectTransport({ baseUrl }));
}

/** What a call gives: its messages, and then its error if it has one. */
export async function outcomeOf(call) {
  const messages = [];
  try {
    if (call instanceof Promise) messages.push(await call);
    else for await (const message of call) messages.push(message);
    return { messages };
  } catch (error) {
    return { messages, code: Code[error.code], error: error.rawMessage };
  }
}
