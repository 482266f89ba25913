import { errands, sentenceOf } from "../engine/EngineWorker.ts";
import { offerDownload } from "../parts/bytes.ts";
import { notify } from "../shell/Notices.tsx";
import { file } from "./current.ts";
import { wellFormed } from "./program.ts";

/** Downloads the file that the editor shows, in its own encoding. */
export async function saveFile(): Promise<void> {
  const { name, text, encoding, usesCrlf } = file.value;
  try {
    offerDownload(name, await errands.call((engine) => engine.save({ text: wellFormed(text), encoding, usesCrlf })));
  } catch (error) {
    notify("error", sentenceOf(error));
  }
}
