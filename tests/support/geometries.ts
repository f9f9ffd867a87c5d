// Random geometries as GeoJSON, and writers of WKT and WKB for them.
import * as fc from "fast-check";

const ordinates = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer().map((x) => x / 7e5));
const positions = fc.tuple(ordinates, ordinates);
const line = fc.array(positions, { minLength: 2, maxLength: 5 });
const rectangle = fc.tuple(positions, positions)
  .map(([[a, b], [c, d]]) => [[a, b], [c, b], [c, d], [a, d], [a, b]]);
const rings = fc.array(fc.oneof(line, rectangle), { minLength: 1, maxLength: 2 });
const some = (members) => fc.array(members, { maxLength: 3 });
const COORDINATES = {
  Point: positions,
  LineString: line,
  Polygon: rings,
  MultiPoint: some(positions),
  MultiLineString: some(line),
  MultiPolygon: some(rings),
};
const TYPES = [...Object.keys(COORDINATES), "GeometryCollection"];
const simple = fc.oneof(
  ...Object.entries(COORDINATES).map(([type, all]) =>
    all.map((coordinates) => ({ type, coordinates }))
  ),
);
const collectionOf = (members) =>
  some(members).map((geometries) => ({ type: TYPES[6], geometries }));
export const geometries = fc.oneof(
  simple,
  simple,
  simple,
  collectionOf(fc.oneof(simple, collectionOf(simple))),
);

export function positionsOf({ coordinates, geometries }) {
  if (geometries) return geometries.flatMap(positionsOf);
  const numbers = coordinates.flat(3);
  return numbers.flatMap((x, i) => i % 2 ? [] : [[x, numbers[i + 1]]]);
}

/** The style picks the case, the spaces, and whether there are heights. */
export function wktOf({ type, coordinates, geometries }, style = 0) {
  const [hasHeight, isTight, isSmall] = [style % 5 === 4, style & 1, style % 7 === 6];
  const listOf = (texts) => texts.length > 0 ? `(${texts.join(isTight ? "," : ", ")})` : " EMPTY";
  const textOf = (part) =>
    typeof part[0] === "number"
      ? part.join(" ") + (hasHeight ? " 99" : "")
      : listOf(part.map(textOf));
  const body = geometries
    ? listOf(geometries.map((member) => wktOf(member, style)))
    : textOf(type === "Point" ? [coordinates] : coordinates);
  return (isSmall ? type : type.toUpperCase()) + (hasHeight ? " Z" : "") + (isTight ? "" : " ") +
    body;
}

/** The style picks the byte order, and heights as ISO or as PostGIS marks them. */
export function wkbOf(geometry, style = 0) {
  const [isLittle, heightMark] = [style % 2 === 0, [0, 1000, 0x80000000][style % 3]];
  const bytes = [];
  const view = new DataView(new ArrayBuffer(8));
  const put = (setter, length, value) => {
    view[setter](0, value, isLittle);
    bytes.push(...new Uint8Array(view.buffer, 0, length));
  };
  function putList(part) {
    if (typeof part[0] === "number") {
      for (const x of heightMark ? [...part, 99] : part) put("setFloat64", 8, x);
      return;
    }
    put("setUint32", 4, part.length);
    part.forEach(putList);
  }
  function putGeometry({ type, coordinates, geometries }) {
    bytes.push(+isLittle);
    put("setUint32", 4, TYPES.indexOf(type) + 1 + heightMark);
    const members = geometries ??
      (type.startsWith("Multi") &&
        coordinates.map((coordinates) => ({ type: type.slice(5), coordinates })));
    if (!members) return putList(coordinates);
    put("setUint32", 4, members.length);
    members.forEach(putGeometry);
  }
  putGeometry(geometry);
  return Uint8Array.from(bytes);
}
