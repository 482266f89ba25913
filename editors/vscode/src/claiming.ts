// Which files are toolchain's. Other extensions want `.asm` too, so it is the user who decides.

import { basename, extname } from "node:path";
import { ConfigurationTarget, languages, type Memento, type TextDocument, window, workspace } from "vscode";
import { looksLikeCourseProgram } from "./recognising.ts";
import { LANGUAGE } from "./settings.ts";

const DECLINED = "v1.declined";
const CLAIMED = "v1.claimed";

export class Claims {
  #hasOffered = false;
  /** A change of language opens the same document again. */
  readonly #seen = new WeakSet<TextDocument>();

  /** `memory` is kept for the folder that is open. */
  constructor(private readonly memory: Memento) {}

  async useForFile(document = window.activeTextEditor?.document): Promise<void> {
    if (!document) return;
    if (!document.isUntitled) await this.memory.update(CLAIMED, [...new Set([...this.#claimed(), document.fileName])]);
    await languages.setTextDocumentLanguage(document, LANGUAGE);
  }

  async useForFolder(document = window.activeTextEditor?.document): Promise<void> {
    const ending = extname(document?.fileName ?? "");
    if (!ending || !workspace.workspaceFolders) return this.useForFile(document);
    const files = workspace.getConfiguration("files");
    const associations = { ...files.inspect<object>("associations")?.workspaceValue, [`*${ending}`]: LANGUAGE };
    await files.update("associations", associations, ConfigurationTarget.Workspace);
  }

  /** VS Code forgets the language of a file that is closed, and a newcomer would not know that there is a choice. */
  async consider(document: TextDocument): Promise<void> {
    const hasChangedLanguage = this.#seen.has(document);
    this.#seen.add(document);
    if (document.languageId === LANGUAGE || document.uri.scheme !== "file") return;
    if (hasChangedLanguage) return this.#release(document);
    if (this.#claimed().includes(document.fileName)) return this.useForFile(document);
    const isLikely = extname(document.fileName).toLowerCase() === ".asm" && looksLikeCourseProgram(document.getText());
    if (!isLikely || this.#hasOffered || this.memory.get(DECLINED)) return;
    this.#hasOffered = true;
    const scope = workspace.workspaceFolders ? "the .asm files in this folder" : "it";
    const question = `${basename(document.fileName)} looks like a program for toolchain. Use toolchain for ${scope}?`;
    const answer = await window.showInformationMessage(question, "Use toolchain", "Never Here");
    if (answer === "Use toolchain") await this.useForFolder(document);
    if (answer === "Never Here") await this.memory.update(DECLINED, true);
    this.#hasOffered = answer !== "Use toolchain";
  }

  /** The user has picked another language for a file, so it is not claimed again. */
  async #release(document: TextDocument): Promise<void> {
    await this.memory.update(
      CLAIMED,
      this.#claimed().filter((name) => name !== document.fileName),
    );
  }

  #claimed(): string[] {
    return this.memory.get(CLAIMED, []);
  }
}
