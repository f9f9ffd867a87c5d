import { demand } from "../base/errors.ts";
import { TextBytes } from "../base/text_bytes.ts";
import { WEST_EDGE, wrapSide } from "../input/batch/globe.ts";
import { WGS84 } from "../input/values/crs.ts";
import { sidesAcross } from "../input/values/degrees.ts";
import type { Job } from "../job/job.ts";
import { cellAt, columnNamed, type Table } from "../job/table.ts";
import type { Writer } from "./format.ts";
import { LineTemplate } from "./line_template.ts";
import { addJsonObject, jsonOf } from "./ndjson.ts";

/**
 * A FeatureCollection of polygons (RFC 7946), with a feature on each line. Other fields are its
 * properties.
 */
export class GeoJsonWriter implements Writer {
  readonly #job: Job;
  readonly #text = new TextBytes();
  #hasBegun = false;

  constructor(job: Job) {
    this.#job = job;
  }

  write(table: Table): Iterable<Uint8Array> {
    const corners = ["min", "max"].map((name) => columnNamed(table, name)!);
    const properties = table.chosen ??
      table.columns.filter(([, column]) => !corners.includes(column));
    const line = new LineTemplate("null").addText(() => {
      const before = this.#hasBegun ? "," : this.#beginning();
      this.#hasBegun = true;
      return before;
    });
    return addJsonObject(line.addFixed('{"type":"Feature","properties":'), properties)
      .addFixed(',"geometry":')
      .addText((row) => jsonOf(this.#geometryOf(corners.flatMap((corner) => cellAt(corner, row)))))
      .addFixed("}")
      .lines(table.rows, this.#text);
  }

  end(): string {
    return `${this.#hasBegun ? "" : this.#beginning()}]}\n`;
  }

  /** Without a `crs`, readers would take projected coordinates for degrees. */
  #beginning(): string {
    const { id = WGS84.id } = this.#job.input.space.crs ?? {};
    const name = /^\w+:\w+$/.test(id) ? `urn:ogc:def:crs:${id.replace(":", "::")}` : id;
    const crs = id === WGS84.id ? "" : `"crs":${jsonOf({ type: "name", properties: { name } })},`;
    return `{"type":"FeatureCollection",${crs}"features":[\n`;
  }

  #geometryOf(corners: unknown[]): object {
    demand(
      corners.length === 4 && corners.every((end) => typeof end === "number"),
      "--output geojson is for boxes in the plane, with two axes of numbers",
    );
    const [x0, y0, x1, y1] = corners as number[];
    const isLatitudeFirst = this.#job.input.axes[0]?.role === "latitude";
    const [west, south, east, north] = isLatitudeFirst ? [y0, x0, y1, x1] : [x0, y0, x1, y1];
    const polygonOf = (
      [left, right]: number[],
    ): number[][][] => [[[left, south], [right, south], [right, north], [left, north], [
      left,
      south,
    ]]];
    const sides = this.#job.input.globe
      ? sidesWithin180(west, east)
      : sidesAcross(west, east, true) ?? [[west, east]];
    return sides.length > 1
      ? { type: "MultiPolygon", coordinates: sides.map(polygonOf) }
      : { type: "Polygon", coordinates: polygonOf(sides[0]) };
  }
}

/** RFC 7946 has longitudes within ±180, and cuts a shape that crosses the antimeridian. */
function sidesWithin180(west: number, east: number): number[][] {
  const side = Float64Array.of(west, east);
  wrapSide(side, 0, 1, WEST_EDGE);
  return sidesAcross(side[0], side[1], false) ?? [[...side]];
}
