// Draws a position, follows its search, and lists every move's value, best first.
//
//     node hints.mjs HOST:PORT GAME [POSITION]
//
// CUTNODE_TOKEN holds a bearer token, and CUTNODE_CLIENT_TLS_CA names the authorities for TLS.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const PROTO = fileURLToPath(new URL("../../../proto", import.meta.url));
const SEARCH_SECONDS = 2;
const DEADLINE_SECONDS = 30;

// Every call is safe to repeat. gRPC obeys the server's pushback in place of this backoff.
const SERVICE_CONFIG = {
  loadBalancingConfig: [{ round_robin: {} }],
  methodConfig: [
    {
      name: [{ service: "cutnode.v1.SearchService" }],
      retryPolicy: {
        maxAttempts: 5,
        initialBackoff: "0.1s",
        maxBackoff: "1s",
        backoffMultiplier: 2,
        retryableStatusCodes: ["UNAVAILABLE", "RESOURCE_EXHAUSTED", "CANCELLED"],
      },
    },
  ],
};

function connect(address) {
  const definition = protoLoader.loadSync("cutnode/v1/service.proto", {
    includeDirs: [PROTO],
    defaults: true,
    oneofs: true,
    enums: String,
    longs: String,
  });
  const { SearchService } = grpc.loadPackageDefinition(definition).cutnode.v1;
  const authorities = process.env.CUTNODE_CLIENT_TLS_CA;
  const credentials = authorities
    ? grpc.credentials.createSsl(readFileSync(authorities))
    : grpc.credentials.createInsecure();
  return new SearchService(address, credentials, {
    "grpc.service_config": JSON.stringify(SERVICE_CONFIG),
    "grpc.dns_min_time_between_resolutions_ms": 1000,
    "grpc.max_receive_message_length": -1,
  });
}

async function showHints(client, position) {
  const metadata = new grpc.Metadata();
  const token = process.env.CUTNODE_TOKEN?.trim();
  if (token) metadata.set("authorization", `Bearer ${token}`);
  const call = { deadline: Date.now() + DEADLINE_SECONDS * 1000 };

  const view = await promisify(client.describePosition).call(client, { position }, metadata, call);
  console.log(view.board);
  console.log(view.gameOver ? "The game is over." : `${view.sideToMove} to move.`);

  const options = { allMoves: true, timeLimit: { seconds: SEARCH_SECONDS } };
  for await (const update of client.watchSearch({ position, options }, metadata, call)) {
    if (update.event === "progress") {
      console.error(`searching: between ${update.progress.lower} and ${update.progress.upper}`);
    } else {
      for (const { move, value, outcome } of update.result.moves) {
        console.log(`${move}\t${value}\t${outcome.summary}`);
      }
    }
  }
}

const [address, game, ...words] = process.argv.slice(2);
if (!address || !game) {
  console.error("usage: node hints.mjs HOST:PORT GAME [POSITION]");
  process.exit(2);
}
let client;
try {
  client = connect(address);
  await showHints(client, words.length > 0 ? { game, text: words.join(" ") } : { game });
} catch (error) {
  console.error(error.message);
  process.exitCode = error.code === grpc.status.INVALID_ARGUMENT ? 2 : 3;
} finally {
  client?.close();
}
