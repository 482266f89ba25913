import type { Score } from "../engine/types.ts";
import { countOf } from "../parts/Prose.tsx";

export function marksIn({ marks, of, following }: Score): string {
  const follow = following === 1 ? "follows" : "follow";
  const rest = following > 0 ? `, with ${countOf(following, "row")} that only ${follow} from an earlier slip` : "";
  return `Marks: ${marks} of ${of}${rest}.`;
}
