// What a process listens on, from Linux's /proc.
import assert from "node:assert/strict";

/** 127.0.0.1 and ::1, as /proc/net writes them. */
const LOOPBACK = /^(0100007F|0{24}01000000):/;
const LISTENING = "0A";

/** A process may end, or close a file, while it is looked at. */
function orNothing(read) {
  try {
    return read();
  } catch {
    return [];
  }
}

function withDescendants(pid) {
  const children = orNothing(() =>
    [...Deno.readDirSync(`/proc/${pid}/task`)].flatMap(({ name }) =>
      orNothing(() =>
        Deno.readTextFileSync(`/proc/${pid}/task/${name}/children`).split(" ").filter(Boolean)
      )
    )
  );
  return [pid, ...children.flatMap(withDescendants)];
}

function openFilesOf(pid) {
  const descriptors = orNothing(() => [...Deno.readDirSync(`/proc/${pid}/fd`)]);
  return descriptors.flatMap(({ name }) =>
    orNothing(() => [Deno.readLinkSync(`/proc/${pid}/fd/${name}`)])
  );
}

/**
 * Fails unless the process and its descendants listen on `least` ports or more, all of them on
 * loopback.
 */
export function assertLoopbackOnly(pid, least) {
  const open = new Set(withDescendants(pid).flatMap(openFilesOf));
  const addresses = ["tcp", "tcp6"]
    .flatMap((table) =>
      orNothing(() => Deno.readTextFileSync(`/proc/net/${table}`).trim().split("\n"))
    )
    .map((line) => line.trim().split(/\s+/))
    .filter((cells) => cells[3] === LISTENING && open.has(`socket:[${cells[9]}]`))
    .map((cells) => cells[1]);
  assert.ok(addresses.length >= least, `only ${addresses.length} sockets were found`);
  assert.deepEqual(addresses.filter((address) => !LOOPBACK.test(address)), []);
}
