// Thrift's compact protocol. hyparquet allocates memory for a list as long as it claims to be, so a
// structure is first walked through here, with nothing allocated.
import { MAX_NESTING } from "../../../../base/limits.ts";
import { ByteReader } from "./byte_reader.ts";
import { expect } from "./faults.ts";

const Type = { stop: 0, false: 2, byte: 3, long: 6, double: 7, binary: 8, list: 9, struct: 12 };
/** In a list's first byte, this size says that the true one follows. */
const LONG_LIST = 15;

/** The length of the structure that the bytes begin with. A `RangeError` if they end before it. */
export function structLength(bytes: Uint8Array): number {
  const reader = new ByteReader(bytes);
  skip(reader, Type.struct, MAX_NESTING);
  return reader.at;
}

function skip(reader: ByteReader, type: number, levels: number): void {
  expect(levels > 0, "its description is nested too deeply");
  if (type === Type.struct) {
    for (let head = reader.byte(); (head & 15) !== Type.stop; head = reader.byte()) {
      if (head >> 4 === 0) reader.varint();
      // A field's truth is part of its type.
      if ((head & 15) > Type.false) skip(reader, head & 15, levels - 1);
    }
  } else if (type === Type.list) {
    const head = reader.byte();
    const size = head >> 4 === LONG_LIST ? reader.varint() : head >> 4;
    for (let i = 0; i < size; i++) skip(reader, head & 15, levels - 1);
  } else if (type === Type.binary || type === Type.double) {
    reader.take(type === Type.double ? 8 : reader.varint());
  } else {
    expect(type <= Type.long, "its description has an unknown type");
    if (type <= Type.byte) reader.byte();
    else reader.varint();
  }
}
