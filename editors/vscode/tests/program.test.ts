import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { findProgram, obstacle } from "../src/program.ts";
import { looksLikeCourseProgram } from "../src/recognising.ts";
import { EXTENSION, PROGRAM, ROOT } from "./shared.ts";

const find = (setting: string, path = "", folder = ROOT) => findProgram(setting, folder, path, EXTENSION);

test("the program is found by the setting or on the PATH", () => {
  for (const setting of [PROGRAM, `"${PROGRAM}"`, "target/debug", "~/../../target/debug/toolchain"]) {
    assert.equal(find(setting), PROGRAM);
  }
  assert.equal(find("", dirname(PROGRAM)), PROGRAM);
});

test("a program that is not found gets a sentence on what to do", () => {
  assert.throws(() => find("", ".", dirname(PROGRAM)), /is not on the PATH.*Locate the Program/);
  assert.throws(() => find("nowhere", dirname(PROGRAM)), /is not at nowhere, which the setting toolchain.path names/);
});

test("a wrong flag, or a file that is no program, is told before the server starts", async () => {
  const program = { path: PROGRAM, flags: ["--machine=sic"], folder: ROOT };
  assert.equal(await obstacle(program), undefined);
  assert.match((await obstacle({ ...program, flags: ["--machine=z80"] })) ?? "", /z80.*toolchain.flags/);
  assert.match((await obstacle({ ...program, path: join(ROOT, "README.md") })) ?? "", /README.md does not start/);
});

test("every example is recognised, and assembly for real processors is not", () => {
  const names = readdirSync(join(ROOT, "programs"), { recursive: true, encoding: "utf8" });
  for (const name of names.filter((each) => each.endsWith(".asm"))) {
    const withoutCases = readFileSync(join(ROOT, "programs", name), "utf8").replace(/;;.*/g, "");
    assert.ok(looksLikeCourseProgram(withoutCases), name);
  }
  const nasm = "section .bss\nn resw 1\nsection .text\n_start:\n mov eax, 1\n int 0x80";
  const masm = "show macro x\n mov dl, x\nendm\nstart: mov ax, @data\nend start";
  assert.deepEqual([nasm, masm].map(looksLikeCourseProgram), [false, false]);
});
