import { errands, sentenceOf } from "../engine/EngineWorker.ts";
import { offerDownload } from "../parts/bytes.ts";
import { dismissProblems, notify } from "../shell/Notices.tsx";
import { file } from "./current.ts";
import { withEndings } from "./endings.ts";
import { wellFormed } from "./program.ts";

/** Downloads the file that the editor shows, in its own encoding and line endings. */
export async function saveFile(): Promise<void> {
  const { name, encoding } = file.value;
  const text = wellFormed(withEndings(file.value));
  dismissProblems();
  try {
    offerDownload(name, await errands.call((engine) => engine.save({ text, encoding })));
  } catch (error) {
    notify("error", sentenceOf(error));
  }
}
