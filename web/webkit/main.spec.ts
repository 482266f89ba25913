// The main ways through the page, in the engine of Safari.

import { writeFileSync } from "node:fs";
import { Key } from "selenium-webdriver";
import { commandLine, expect, PAGE } from "../tests/student.ts";
import { test } from "./student.ts";

const OUTPUT = "[aria-label=Output]";
const NARRATION = "[aria-label='What happened']";
const SEVEN = "START 200 | PRINT N | STOP | N DC 7 | END";

for (const [example, input] of [
  ["macro_parameters", "10 3"],
  ["sic_macros", ""],
  ["s360_macros", ""],
] as const) {
  test(`${example} runs, steps and has its tables`, async ({ student }, info) => {
    const file = info.outputPath("p.asm");
    writeFileSync(file, commandLine("example", example).stdout);
    await student.choose(example);
    await student.press("Run");
    await student.sees(OUTPUT).toBe(commandLine("run", file, `--input=${input}`).stdout);
    await student.step();
    for (const [stage, ending] of Object.entries({ 1: "has ended", 2: "is complete", 3: "has stopped" })) {
      await student.keys(stage, Key.END);
      await student.sees(NARRATION).toContain(ending);
    }
    await student.press("Tables");
    await student.sees("#table-listing").toContain("END");
  });
}

test("a mistake is underlined and mended, and a missing value is asked for", async ({ student }) => {
  await student.write("READ N | PRNT N | STOP | N DS 1 | END");
  await student.sees(".cm-lintRange-error").toBe("PRNT");
  await student.find(".messages .link:has(code)").click();
  await student.sees(".cm-content").toContain("PRINT N");
  await student.press("Run");
  await student.find("main form input").sendKeys("42", Key.RETURN);
  await student.sees(OUTPUT).toBe("42\n");
});

test("an endless run can be stopped, and the next one works", async ({ student }) => {
  await student.write("L BC ANY, L | END");
  await student.press("Settings");
  const limit = await student.driver.findElement({ xpath: "//label[contains(., 'Steps of a run')]//input" });
  await limit.sendKeys(Key.chord(Key.CONTROL, "a"), "0");
  await student.press("Done");
  await student.press("Run");
  await student.press("Stop");
  await student.sees("[aria-label=Outcome]").toMatch(/stopped/i);
  await student.write(SEVEN);
  await student.press("Run");
  await student.sees(OUTPUT).toBe("7\n");
});

test("a breakpoint stops a run, and a step can be taken back", async ({ student }) => {
  await student.write(SEVEN);
  await student.step();
  await student.keys("3");
  await student.find("[data-pane=Listing] [title='Breakpoint on line 3']").click();
  await student.keys("c");
  await student.sees("[data-pane='Input and output'] tbody").toMatch(/^7 *$/);
  await student.sees("tr.current").toContain("STOP");
  await student.press("Back");
  await student.sees("tr.current").toContain("PRINT");
});

test("a cell of a blank table is marked", async ({ student }) => {
  await student.write(SEVEN);
  await student.press("Tables");
  await student.press("Fill in SYMTAB myself");
  await student.find("[aria-label='address, row 1']").sendKeys("201", Key.TAB);
  await student.sees(".remark").toContain("It should be 202");
});

test("a draft outlasts a reload, and both kinds of link open", async ({ student }) => {
  await student.write(SEVEN);
  await student.press("Share");
  const link = async (): Promise<string> => (await student.find("dialog [readonly]").getAttribute("value")) ?? "";
  await expect.poll(link).toContain("#v1=");
  const shared = await link();
  await student.driver.navigate().refresh();
  await student.sees(".cm-content").toContain("N DC 7");
  await student.visit(`${PAGE}#code=READ%20X%0APRINT%20X%0ASTOP%0AX%20DS%201%0AEND&input=5`);
  await student.sees(OUTPUT).toBe("5\n");
  await student.visit(shared);
  await student.sees(OUTPUT).toBe("7\n");
});

test("in a small window the code, the buttons and what has changed are in view", async ({ student }) => {
  await student.choose("sort");
  await student.step();
  await student.keys("3", "s", "s");
  const isInView = (selector: string): boolean => {
    const element = document.querySelector(selector);
    const box = element?.getBoundingClientRect();
    return !!box && !!element?.contains(document.elementFromPoint(box.left + 5, box.top + box.height / 2));
  };
  for (const size of [
    { width: 500, height: 720 },
    { width: 844, height: 400 },
  ]) {
    await student.driver.manage().window().setRect(size);
    for (const selector of ["tr.current", ".motions .primary", ".tabbed :is(mark, tr.fresh)"]) {
      await expect.poll(() => student.driver.executeScript(isInView, selector), selector).toBe(true);
    }
  }
});
