import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { deflateSync } from "node:zlib";
import { expect, lines, PAGE_FILE, Student, test } from "./student.ts";

const DOUBLE = lines(
  "MACRO | TWICE &X | MOVER AREG, &X | ADD AREG, &X+0 | MEND | READ N | TWICE N | PRINT AREG | STOP | N DS 1 | END",
);

function version1(json: string): string {
  return `#v1=${deflateSync(json).toString("base64url")}`;
}

test("a link carries the files, the input and the settings to another browser", async ({ student, page, browser }) => {
  await student.open({
    "lib.asm": "MACRO | SHOW &X | PRINT &X | MEND",
    "né.asm": "READ N ; 😀 | SHOW N | STOP | N DS 1 | END",
  });
  await expect(student.button("né.asm")).toBeVisible();
  await page.getByRole("textbox", { name: "Input" }).fill("-8");
  await student.set(/Steps of a run/, "2");
  await student.press("Share");
  await expect(page.getByLabel("Link")).toHaveValue(/#v1=/);

  const friend = new Student(await browser.newPage());
  await friend.page.goto(await page.getByLabel("Link").inputValue());
  await expect(friend.output).toHaveText("-8");
  await expect(friend.status("Outcome")).toContainText("limit of 2 steps");
  await expect(friend.editor).toContainText("😀");
  await friend.page.close();
});

test("a link of version 1 opens", async ({ student }) => {
  await student.visit(version1(JSON.stringify({ files: [{ name: "a.asm", text: DOUBLE }], input: "21" })));
  await expect(student.output).toHaveText("42");
});

test("a plain link runs, however it was percent-encoded", async ({ student }) => {
  const fragments = [
    (input: string) => `code=${encodeURIComponent(DOUBLE)}&input=${input}`,
    (input: string) => `input=${input}&code=${encodeURI(DOUBLE.replaceAll("\n", "\r\n"))}`,
    (input: string) => String(new URLSearchParams({ code: DOUBLE, input: `${input} 0` })),
    (input: string) => String(new URLSearchParams({ code: DOUBLE.replaceAll("\n", "\n\t"), input })),
    (input: string) => `code=${encodeURI(DOUBLE.replaceAll(" ", "\t"))}&input=${input}&machine=dhamdhere`,
  ];
  for (const [index, fragment] of fragments.entries()) {
    await student.visit(`#${fragment(String(index + 1))}`);
    await expect(student.output).toHaveText(String(2 * (index + 1)));
  }
});

test("a broken link says what is wrong, and leaves the draft open", async ({ student, page }) => {
  await student.write("; mine");
  const broken = {
    [version1(JSON.stringify({ files: [{ name: "a", text: DOUBLE }] })).slice(0, -9)]: "cut short",
    [version1('{"files":[]}')]: "not a program",
    [version1(" ".repeat(40 << 20))]: "too large",
    "#v2=abc": "version 2",
    "#code=5%ZZ": "%ZZ in its code is not percent-encoded",
    "#program=STOP": "neither v1= nor code=",
  };
  for (const [fragment, reason] of Object.entries(broken)) {
    await student.visit(fragment);
    await page.reload();
    await expect(student.notices).toContainText(reason);
    await expect(student.editor).toHaveText("; mine");
  }
});

test("a program's text stays text in every view", async ({ student, page }) => {
  const markup = "<img src=x onerror=alert(1)></script>";
  const text = lines(`MACRO | M &A | MNOTE '${markup}' | MEND | M '${markup}' | STOP ; ${markup} | END`);
  await student.visit(version1(JSON.stringify({ files: [{ name: markup, text }] })));
  for (const view of ["Write and run", "Step", "Tables", "Check my answer"]) {
    await student.press(view);
    const shown = page.locator(view === "Write and run" ? ".problems" : "main > :last-child");
    await expect(shown).toContainText(view === "Check my answer" ? "right" : markup);
    await expect(page.locator("img[src=x]")).toHaveCount(0);
  }
  const policy = await page.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
  expect(policy).toMatch(/^default-src 'none'; script-src 'sha256-[^']+' 'wasm-unsafe-eval';/);
});

test("it works from a static host", async ({ student, page }) => {
  const server = createServer((_, response) =>
    response.setHeader("Content-Type", "text/html").end(readFileSync(PAGE_FILE)),
  );
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    await page.goto(
      `http://127.0.0.1:${(server.address() as AddressInfo).port}/course/#code=${encodeURIComponent(DOUBLE)}&input=4`,
    );
    await expect(student.output).toHaveText("8");
  } finally {
    server.close().closeAllConnections();
  }
});

test("the file carries the licences of its scripts, fonts and crates in one comment", async ({ student }) => {
  const comments = await student.page.evaluate(() =>
    [...document.body.childNodes].filter((node) => node instanceof Comment).map((comment) => comment.data),
  );
  expect(comments).toHaveLength(1);
  for (const name of ["preact", "jetbrains-mono", "wasm-bindgen v"]) expect(comments[0]).toContain(name);
});
