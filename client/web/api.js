// Calls cutnode over the Connect protocol, with nothing but fetch. It needs no other module, so a
// web client of your own can start from a copy.
//
// Messages are proto3 JSON: names are in lowerCamelCase, enums and 64-bit numbers are strings, and
// a field that has its default value may be absent.

/** @import * as v1 from "cutnode/v1/service_pb" */

// Relative, so that the page works behind a proxy that gives it a path prefix.
const SERVICE = "cutnode.v1.SearchService/";

// Each message of a stream has a head: one byte of flags, and its length in four.
const HEAD_BYTES = 5;
const END_OF_STREAM = 2;

// Every call is safe to repeat, and a busy server may have room a moment later.
const RETRIED_CODES = ["resource_exhausted", "unavailable"];
const RETRY_PAUSES_MS = [200, 400, 800];

export class CallError extends Error {
  /**
   * @param {string} code Such as "invalid_argument".
   * @param {string} message
   */
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

export const credentials = {
  token: "",
  /**
   * Called when the server refuses the token. Resolves to whether there is a new one to try.
   * @type {() => Promise<boolean>}
   */
  renew: () => Promise.resolve(false),
};

// Aborting a call's signal ends its search on the server. The call then throws, and never gives
// another message, even one that had already arrived.

/**
 * @template Request, Response
 * @typedef {(request: Request, signal: AbortSignal) => Response} Method
 */

/** @type {Method<v1.DescribePositionRequestJson, Promise<v1.DescribePositionResponseJson>>} */
export const describePosition = (request, signal) => unary("DescribePosition", request, signal);

/** @type {Method<v1.SearchRequestJson, Promise<v1.SearchResponseJson>>} */
export const search = (request, signal) => unary("Search", request, signal);

/** @type {Method<v1.WatchSearchRequestJson, AsyncIterable<v1.WatchSearchResponseJson>>} */
export const watchSearch = (request, signal) => stream("WatchSearch", request, signal);

/** @type {Method<v1.ReviewRequestJson, AsyncIterable<v1.ReviewResponseJson>>} */
export const review = (request, signal) => stream("Review", request, signal);

/** @type {Method<v1.ProveRequestJson, AsyncIterable<v1.ProveResponseJson>>} */
export const prove = (request, signal) => stream("Prove", request, signal);

/**
 * @param {string} method
 * @param {object} request
 * @param {AbortSignal} signal
 */
async function unary(method, request, signal) {
  const mayRepeat = retryPolicy(signal);
  for (;;) {
    try {
      const response = await post(method, "application/json", JSON.stringify(request), signal);
      const message = await response.json().catch(connectionLost);
      signal.throwIfAborted();
      return message;
    } catch (error) {
      if (!(await mayRepeat(error))) throw error;
    }
  }
}

/**
 * @param {string} method
 * @param {object} request
 * @param {AbortSignal} signal
 */
async function* stream(method, request, signal) {
  const mayRepeat = retryPolicy(signal);
  for (let begun = false; ;) {
    try {
      const response = await post(method, "application/connect+json", envelope(request), signal);
      for await (const message of messagesOf(response)) {
        signal.throwIfAborted();
        begun = true;
        yield message;
      }
      return signal.throwIfAborted();
    } catch (error) {
      if (begun || !(await mayRepeat(error))) throw error;
    }
  }
}

/**
 * Gives a function that says whether to repeat a failed call, once it is time to.
 * @param {AbortSignal} signal
 */
function retryPolicy(signal) {
  const pauses = [...RETRY_PAUSES_MS];
  let sent = credentials.token;
  return async (/** @type {unknown} */ error) => {
    signal.throwIfAborted();
    if (!(error instanceof CallError)) return false;
    if (error.code === "unauthenticated") {
      const renewed = sent !== credentials.token || (await credentials.renew());
      sent = credentials.token;
      return renewed;
    }
    if (!RETRIED_CODES.includes(error.code) || pauses.length === 0) return false;
    await new Promise((resolve) => setTimeout(resolve, pauses.shift()));
    return true;
  };
}

/**
 * @param {string} method
 * @param {string} type
 * @param {BodyInit} body
 * @param {AbortSignal} signal
 */
async function post(method, type, body, signal) {
  const headers = new Headers({ "Content-Type": type, "Connect-Protocol-Version": "1" });
  if (credentials.token) headers.set("Authorization", `Bearer ${credentials.token}`);
  const request = { method: "POST", headers, body, signal };
  const response = await fetch(SERVICE + method, request).catch(connectionLost);
  if (response.ok) return response;
  // An error that is not JSON comes from a proxy.
  const error = await response.json().catch(() => null);
  const message = error?.message ?? `the server answered with HTTP status ${response.status}`;
  throw new CallError(error?.code ?? "unknown", message);
}

/** @param {object} message */
function envelope(message) {
  const json = new TextEncoder().encode(JSON.stringify(message));
  const bytes = new Uint8Array(HEAD_BYTES + json.length);
  new DataView(bytes.buffer).setUint32(1, json.length);
  bytes.set(json, HEAD_BYTES);
  return bytes;
}

/**
 * A stream's status comes in its last frame. One that ends without that frame has failed.
 * @param {Response} response
 */
async function* messagesOf(response) {
  const reader = response.body?.getReader() ?? connectionLost();
  let unread = new Uint8Array();
  const take = async (/** @type {number} */ count) => {
    while (unread.length < count) {
      const more = (await reader.read().catch(connectionLost)).value ?? connectionLost();
      const joined = new Uint8Array(unread.length + more.length);
      joined.set(unread);
      joined.set(more, unread.length);
      unread = joined;
    }
    const taken = unread.slice(0, count);
    unread = unread.subarray(count);
    return taken;
  };
  try {
    for (;;) {
      const head = new DataView((await take(HEAD_BYTES)).buffer);
      const message = JSON.parse(new TextDecoder().decode(await take(head.getUint32(1))));
      if (head.getUint8(0) & END_OF_STREAM) {
        await reader.read().catch(() => {}); // Read to its end, the connection can be used again.
        if (!message.error) return;
        throw new CallError(message.error.code, message.error.message ?? message.error.code);
      }
      yield message;
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** @returns {never} */
function connectionLost() {
  throw new CallError("unavailable", "the server cannot be reached");
}
