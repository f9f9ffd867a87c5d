// What writes the numbers of the records in a range of rows, as the parser would read them.
import { InputError } from "../../../base/errors.ts";
import { DateOrder, SECONDS_A_DAY, Spelling } from "../../../kernels/scan/opcodes.ts";
import { numberOf } from "../../decode/coordinates.ts";
import { NO_VALUE } from "../../formats/parquet/column.ts";
import type { Mapping } from "../../mapping/mapping.ts";
import { hasOwnDate, isSizeSlot } from "../../mapping/slots.ts";
import { Bounds } from "../../values/bounds.ts";
import { crsOfGeometry } from "../../values/crs.ts";
import { addGeometry } from "../../values/points.ts";
import { DAY_SPELLINGS, timeIn } from "../../values/times.ts";
import { isOpenEnd } from "../../values/values.ts";
import { addWkb, sridAt } from "../../values/wkb.ts";
import type { BoxPlan, PlannedCoordinate } from "../scan_plan.ts";
import { Memo } from "./memo.ts";
import type { RowRange } from "./row_range.ts";
import { type Source, type Sources, TOO_ODD } from "./sources.ts";

/** NaN in a slot leaves the record to the parser. */
export type Filler = (range: RowRange, coords: Float64Array) => void;

/** Writes one number of each kept record, `stride` apart from `start` on. */
type Reader = (range: RowRange, to: Float64Array, start: number, stride: number) => void;

/** `read` is for the values that are no number or time in one of these spellings by their type. */
function readerOf(source: Source, spellings: number, read: (value: unknown) => number): Reader {
  const { track, offset } = source;
  const { numberOf, spelling = 0 } = track?.column.type ?? {};
  if (
    !track || !numberOf ||
    (spelling === Spelling.number ? spellings !== 0 : !(spelling & spellings))
  ) {
    const memo = new Memo(source, read);
    return ({ kept, keptCount }, to, start, stride) => {
      memo.begin();
      for (let place = 0; place < keptCount; place++) {
        to[start + place * stride] = memo.of(kept[place]);
      }
    };
  }
  const ifNull = read(null);
  return ({ kept, keptCount }, to, start, stride) => {
    const { entries, column: { codes, numbers, isDense } } = track;
    const end = start + keptCount * stride;
    for (let place = 0, at = start; at < end; place++, at += stride) {
      to[at] = numbers[Math.max(0, codes[entries[kept[place]] + offset])];
    }
    // Apart, because a choice between the two would put each number on the heap.
    for (let place = 0, at = start; !isDense && at < end; place++, at += stride) {
      if (codes[entries[kept[place]] + offset] === NO_VALUE) to[at] = ifNull;
    }
  };
}

export function coordinateFiller(
  sources: Sources,
  mapping: Mapping,
  coordinate: PlannedCoordinate,
): Filler {
  const { slots, axes, rules, mark, dateOrder } = mapping;
  const { slot, ref, spellings, kind, factor: [times, over] } = coordinate;
  const stride = slots.length;
  // There, a plain number may be a date.
  if (dateOrder & DateOrder.ymd && spellings === Spelling.number) throw TOO_ODD;
  const mayBeOpen = rules.open && slot >= axes.length && kind !== "number" &&
    !isSizeSlot(mapping, slot) && !hasOwnDate(mapping, slot);
  const secondsOf = (value: unknown, spellings: number): number => {
    const time = timeIn(value, dateOrder);
    return time && time.spelling & spellings ? time.seconds : NaN;
  };
  const read = readerOf(sources.of(ref), spellings, (value) => {
    if (mayBeOpen && isOpenEnd(value)) return Infinity;
    return spellings === Spelling.number ? numberOf(value, mark) : secondsOf(value, spellings);
  });
  const readDays = ref.date &&
    readerOf(sources.of(ref.date), DAY_SPELLINGS, (value) => secondsOf(value, DAY_SPELLINGS));

  let days = new Float64Array(0);
  return (range, coords) => {
    read(range, coords, slot, stride);
    const end = range.keptCount * stride;
    for (let at = slot; times !== over && at < end; at += stride) {
      coords[at] = coords[at] * times / over;
    }
    if (!readDays) return;
    if (days.length < range.keptCount) days = new Float64Array(2 * range.keptCount);
    readDays(range, days, 0, 1);
    for (let place = 0, at = slot; at < end; place++, at += stride) {
      coords[at] = days[place] % SECONDS_A_DAY === 0 ? days[place] + coords[at] : NaN;
    }
  };
}

export function geometryFiller(sources: Sources, { mapping, admitsAnyOutline }: BoxPlan): Filler {
  const { order } = mapping;
  const { kind, sources: refs } = mapping.outline!;
  const { track, offset } = sources.of(refs[0]);
  if (kind !== "geometry" || order.length !== 2 || !track) throw TOO_ODD;
  const { column } = track;
  const bounds = new Bounds();
  /** The parser sees the first geometry of each run that names a reference system. */
  let lastSrid: number | string | undefined;
  /** Returns whether it names no new reference system. */
  function add(code: number): boolean {
    const { values } = column;
    const isWkb = code !== NO_VALUE && values.bytes[values.startOf(code)] <= 1;
    if (isWkb) addWkb(bounds, values.view, values.startOf(code), values.startOf(code + 1));
    else addGeometry(bounds, column.valueOf(code));
    const srid = isWkb
      ? sridAt(values.view, values.startOf(code))
      : crsOfGeometry(column.valueOf(code))?.id;
    const isKnown = srid === undefined || srid === lastSrid;
    lastSrid = srid;
    return isKnown;
  }
  return (range, coords) => {
    const { kept, keptCount } = range;
    let place = 0;
    try {
      for (; place < keptCount; place++) {
        bounds.clear();
        if (!add(column.codes[track.entries[kept[place]] + offset]) || bounds.isCutAtAntimeridian) {
          break;
        }
        if (!admitsAnyOutline && !bounds.isFlat && !bounds.isRectangle) break;
        const { box } = bounds;
        for (let slot = 0; slot < 4; slot++) {
          coords[4 * place + slot] = box[order[slot & 1] + (slot & 2)];
        }
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    if (place < keptCount) range.cutAt(place);
  };
}
