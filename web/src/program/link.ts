// Links. All of a program is in the fragment, which a browser never sends to a server.

import * as v from "valibot";
import { fromBase64, toBase64Url, transformed } from "../parts/bytes.ts";
import { type Program, programSchema } from "./program.ts";

const PLAIN_FIELD = /(?:^|&)(code|input|machine)=/;

export async function fragmentFor(program: Program): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(program));
  return `v1=${toBase64Url(await transformed(json, new CompressionStream("deflate")))}`;
}

/** Fails with the reason, as a clause. */
export async function programIn(fragment: string): Promise<Program> {
  const [, version, data = ""] = fragment.match(/^v(\d+)=([\w-]*)/) ?? [];
  if (version === undefined) return plainProgram(fragment);
  if (version !== "1") throw new Error(`it is of version ${version}, and this page reads only version 1`);
  let json: Uint8Array;
  try {
    json = await transformed(fromBase64(data), new DecompressionStream("deflate"));
  } catch (error) {
    const isTooLong = error instanceof RangeError;
    throw new Error(isTooLong ? "its program is too large" : "it is cut short or damaged; ask for it to be sent again");
  }
  try {
    return v.parse(programSchema, JSON.parse(new TextDecoder().decode(json)));
  } catch {
    throw new Error("what it holds is not a program");
  }
}

/** Only an `&` before the name of a field ends a value, so a macro's `&X` may be left as it is. */
function plainProgram(fragment: string): Program {
  const [before, ...parts] = fragment.split(PLAIN_FIELD);
  const fields = new Map(parts.flatMap((name, index) => (index % 2 === 0 ? [[name, parts[index + 1] ?? ""]] : [])));
  const code = fields.get("code");
  if (before || code === undefined) throw new Error("after its `#` there is neither `v1=` nor `code=`");
  // Some encoders write each blank as `+`, so a program that has no other blanks is read that way.
  // One that has only tabs needs a closer look: such an encoder would have written its commas as `%2C` too.
  const plusIsBlank = !/%20| /.test(code) && (!code.includes("%09") || !/[,;&=]/.test(code));
  const decoded = (name: string): string => {
    const value = fields.get(name) ?? "";
    return (plusIsBlank ? value.replaceAll("+", " ") : value).replace(/(%[\da-f]{2})+|%.{0,2}/gi, (escapes) => {
      try {
        return decodeURIComponent(escapes);
      } catch {
        throw new Error(
          `\`${escapes.slice(-12)}\` in its \`${name}\` is not percent-encoded text; a % itself is \`%25\``,
        );
      }
    });
  };
  const machine = decoded("machine");
  return v.parse(programSchema, {
    files: [{ name: "link.asm", text: decoded("code") }],
    input: decoded("input"),
    settings: machine ? { machine } : {},
  });
}
