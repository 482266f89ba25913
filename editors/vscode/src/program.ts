// Finding and starting the program `toolchain`. Nothing here needs VS Code, so it can be tested without.

import { execFile } from "node:child_process";
import { statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";

const FILE_NAME = process.platform === "win32" ? "toolchain.exe" : "toolchain";
const MOST_OUTPUT_BYTES = 64 << 20;

export interface Program {
  path: string;
  flags: string[];
  /** The folder that names in the flags count from. */
  folder: string;
}

export interface Result {
  succeeded: boolean;
  stdout: string;
  stderr: string;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** It throws a sentence that says what to do. The folder is not searched, because it may hold anyone's files. */
export function findProgram(
  setting: string,
  folder: string,
  searchPath = process.env.PATH ?? "",
  home = homedir(),
): string {
  // "Copy as path" in Windows' Explorer adds the quotes.
  const named = setting
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .replace(/^~(?=[/\\])/, () => home);
  const folders = [...searchPath.split(delimiter).filter(isAbsolute), join(home, ".cargo", "bin")];
  const isOnlyName = ["", "toolchain", FILE_NAME].includes(named);
  const candidates = isOnlyName
    ? folders.map((each) => join(each, FILE_NAME))
    : [resolve(folder, named), resolve(folder, named, FILE_NAME)];
  const found = candidates.find(isFile);
  if (found) return found;
  const cause = isOnlyName ? "is not on the PATH" : `is not at ${named}, which the setting toolchain.path names`;
  throw new Error(
    `The program ${FILE_NAME} ${cause}. It is a download of its own, beside this extension's. ` +
      `Unpack that, choose "Locate the Program", and pick ${FILE_NAME}.`,
  );
}

export function execute({ path, flags, folder }: Program, words: string[], input = ""): Promise<Result> {
  return new Promise((done) => {
    const options = { cwd: folder, maxBuffer: MOST_OUTPUT_BYTES };
    const child = execFile(path, [...words, ...flags], options, (error, stdout, stderr) =>
      done({ succeeded: !error, stdout, stderr: stderr || (error?.message ?? "") }),
    );
    // The program may end without reading, and its exit code then tells why.
    child.stdin?.on("error", () => {}).end(input);
  });
}

/** Why the program cannot be the language server, if it cannot. The client would only say that it crashed. */
export async function obstacle(program: Program): Promise<string | undefined> {
  const exit = JSON.stringify({ jsonrpc: "2.0", method: "exit" });
  const question = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "shutdown" });
  const conversation = [question, exit].map((body) => `Content-Length: ${body.length}\r\n\r\n${body}`).join("");
  const { stdout, stderr } = await execute(program, ["lsp"], conversation);
  if (stdout.startsWith("Content-Length")) return undefined;
  const [reason] = stderr.split("\n");
  return (
    `${program.path} does not start as a language server: ${reason || "it does not answer"}. ` +
    "Check that it is a recent toolchain, and check the setting toolchain.flags."
  );
}
