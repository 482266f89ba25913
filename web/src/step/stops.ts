// The open program's breakpoints and watches. The stepper is given them with each version of the program.

import * as v from "valibot";
import type { Stops } from "../engine/types.ts";
import { belonging } from "../program/belongings.ts";
import { Shelf } from "../program/Shelf.ts";

const unsigned = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(0xffffffff));
const line = v.object({ file: v.string(), number: unsigned, text: v.string() });

const breakpoint = v.variant("kind", [
  v.object({ kind: v.literal("line"), line }),
  v.object({ kind: v.literal("generated"), line, root: line }),
  v.object({ kind: v.literal("address"), address: unsigned }),
]);

const stopsSchema = v.object({
  breakpoints: v.optional(v.array(breakpoint), []),
  watches: v.optional(v.array(v.string()), []),
});

export const [stops, setStops] = belonging<Stops>("toolchain.stops.", new Shelf(1, stopsSchema));
