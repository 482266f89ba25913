import { expect, test } from "./student.ts";

// The calls are in lines 7 and 8, and make two statements each.
const PROGRAM =
  "MACRO | BUMP &BY | ADD AREG, ='&BY' | MOVEM AREG, N | MEND | READ AREG | BUMP 2 | BUMP 5 | PRINT N | STOP | N DS 1 | END";

test.beforeEach(async ({ student }) => {
  await student.write(PROGRAM);
  await student.input.fill("10");
  await student.step();
});

test("buttons, keys and the slider reach the same steps, both ways, in each stage", async ({ student, page }) => {
  const slider = page.getByRole("slider");
  const shown = async (step: number): Promise<string | null> => {
    await expect(slider).toHaveValue(String(step));
    await expect(page.locator(".slider.arrived")).toBeVisible();
    return `${await student.status("What happened").textContent()}${await page.locator(".pane tr.current, .pane tr.fresh, .pane mark").allTextContents()}`;
  };
  for (const stage of [/Expand$/, /Assemble$/, /^3 Run$/]) {
    await student.press(stage);
    await expect(student.button(stage)).toHaveAttribute("aria-pressed", "true");
    const states = [await shown(0)];
    for (const step of [1, 2, 3]) {
      await student.press("Next");
      states.push(await shown(step));
    }
    expect(new Set(states).size).toBe(4);
    await student.press("Back");
    expect(await shown(2)).toBe(states[2]);
    await student.keys("End", "Home", "ArrowRight", "s", "s", "b", "ArrowLeft");
    await expect.poll(() => shown(1)).toBe(states[1]);
    await slider.fill("3");
    expect(await shown(3)).toBe(states[3]);
  }
});

test("the tables fill, in any book's form", async ({ student }) => {
  await expect(student.rows("MDT")).toHaveCount(0);
  await student.keys("n");
  await expect(student.rows("MDT")).toHaveText([/ADD.*\(P,1\)/, /MOVEM/, /MEND/]);
  await student.keys("t");
  await expect(student.rows("DEFTAB").nth(1)).toContainText("?1");
  await student.keys("2", "End");
  await expect(student.rows("SYMTAB")).toHaveText(["1N71"]);
});

test("a breakpoint in a body stops each call, both ways, and outlasts an edit", async ({ student, page }) => {
  await student.press("Breakpoint on line 4");
  await student.keys("3");
  const accumulator = student.rows("Registers").first();
  for (const [button, value] of [
    ["Continue", 12],
    ["Continue", 17],
    ["Continue backwards", 12],
  ] as const) {
    await student.press(button);
    await expect(accumulator).toHaveText(`AREG${value}`);
    await expect(student.status("What happened")).toContainText("Stopped at a breakpoint.");
  }
  await student.press("Write and run");
  await student.write(`; a new line | ${PROGRAM}`);
  await student.step();
  await expect(page.getByRole("button", { name: "Breakpoint on line 5", pressed: true })).toHaveCount(2);
});

test("a watch stops at each assignment", async ({ student, page }) => {
  await student.keys("3");
  await student.press("Watch N");
  await student.keys("c");
  await expect(student.rows("Watches")).toHaveText(["N12"]);
  await student.keys("c");
  await expect(student.rows("Watches")).toHaveText(["N17"]);
  await student.keys("w");
  await page.keyboard.type("nothing\n");
  await expect(student.status("What happened")).toContainText("no variable, symbol or register called nothing");
  await student.press("Next");
  await expect(page.getByLabel("Watch", { exact: true })).toHaveAttribute("aria-invalid", "true");
});

test("pointing lights up where a line, a row or a word came from @chromium", async ({ student, page }) => {
  await student.keys("End");
  await student.rows("Output").nth(3).hover();
  await expect(student.rows("Source").and(page.locator(".lit"))).toHaveText([/^3ADD/, /^8BUMP 5/]);
  await expect(page.locator(".origin-bar")).toHaveText(/from line 3.*called in line 8 BUMP 5/);

  await student.keys("2", "End");
  await student.rows("SYMTAB").hover();
  await expect(student.rows("Source").and(page.locator(".lit"))).toHaveText([/N DS 1/]);
  await student.keys("3");
  const word = student.rows("Memory").nth(1);
  await word.hover();
  await expect(student.rows("Listing").and(page.locator(".lit"))).toHaveText([/BUMP 2/, /ADD.*='2'/]);
  await word.dblclick();
  await expect(student.rows("Output").last()).toContainText("='2'");
});

test("a value is asked for, and a bad one is refused", async ({ student, page }) => {
  await student.keys("3", "i", "Backspace", "Enter", "c");
  await expect(page.getByLabel("A value for AREG")).toBeFocused();
  await page.keyboard.type("ten\n");
  await expect(student.status("What happened")).toContainText("cannot be read");
  await page.keyboard.type("1\n");
  await expect(student.rows("Input and output")).toHaveText(["AREG? 1", "8"]);
  await student.keys("Home");
  await expect(page.getByRole("slider")).toHaveValue("0");
});

test("what is typed into a field counts without Enter", async ({ student, page }) => {
  await student.keys("3");
  await student.input.fill("20");
  await page.getByLabel("Watch", { exact: true }).fill("N");
  await student.press("Continue");
  await expect(student.rows("Watches")).toHaveText(["N22"]);
  await expect(page.getByLabel("Watch", { exact: true })).toHaveValue("");

  await student.input.fill("");
  await student.press("Continue");
  await page.getByLabel("A value for AREG").fill("30");
  await student.press("Continue");
  await expect(student.rows("Watches")).toHaveText(["N32"]);

  await student.keys("w", "A", "R", "E", "G", "Escape", "c");
  await expect(student.rows("Watches")).toHaveText(["N37"]);
  await page.reload();
  await expect(student.input).toHaveValue("30");
});

test("the input is shown whole, and a run starts over only if a value that it has read changes", async ({
  student,
  page,
}) => {
  const slider = page.getByRole("slider");
  await student.keys("3", "s", "s");
  await expect(slider).toHaveValue("2");
  await expect(student.input).toHaveValue("10");
  await student.keys("i", "End", " ", "-", "4", "Enter", "s");
  await expect(slider).toHaveValue("3");

  await student.input.fill("ten");
  await student.press("To the end");
  await expect(student.status("What happened")).toContainText("The input cannot be read");
  await student.input.fill("20");
  await expect(slider).toHaveValue("0");
  await student.press("To the end");
  await expect(student.rows("Input and output")).toHaveText(["AREG? 20", "27"]);
});

test("a suggested watch counts without Enter", async ({ student }) => {
  await student.keys("3");
  await student.rows("Registers").first().click();
  await student.keys("w");
  await student.press("Next");
  await expect(student.rows("Watches")).toHaveText(["AREG10"]);
});

test("text that is asked for is added to the input, and so is its end", async ({ student, page }) => {
  await student.press("Write and run");
  await student.write("P START 0 | L RD D | COMP #0 | JGT L | H J H | D BYTE X'05' | END P");
  await student.input.fill("a\nb");
  await student.step();
  await student.keys("3", "c");
  await page.getByLabel(/^Text for/).fill("x y");
  await student.keys("Enter");
  await expect(student.input).toHaveValue("a\\nbx y");
  await page.getByLabel(/^Text for/).press("Enter");
  await expect(student.input).toHaveValue("a\\nbx y\\0");
  await expect(page.locator(".counters")).toContainText("stopped");
});

test("breakpoints and watches outlast a setting, a new name and a reload, and stay with their program", async ({
  student,
  page,
}) => {
  const breakpoints = page.locator(".breakpoint[aria-pressed=true]");
  const expectBoth = async (): Promise<void> => {
    await student.step();
    await student.keys("3");
    await expect(student.button(/^3 Run$/)).toHaveAttribute("aria-pressed", "true");
    await expect(breakpoints).toHaveAttribute("title", "Breakpoint on line 9");
    await expect(student.rows("Watches")).toHaveText([/^N/]);
    await student.press("Write and run");
  };
  await student.press("Breakpoint on line 9");
  await student.keys("w", "N", "Enter");
  await expect(student.rows("Watches")).toHaveCount(1);
  await student.press("Write and run");
  await student.set(/one pass/, true);
  await expectBoth();
  await student.press("File options");
  await page.getByLabel(/^Name/).fill("renamed.asm");
  await student.press("Done");
  await expectBoth();
  await page.reload();
  await expectBoth();
  await student.choose("gcd");
  await student.step();
  await expect(breakpoints).toHaveCount(0);
  await student.choose("renamed.asm");
  await student.press("Write and run");
  await expectBoth();
});

// This text is what version 1 stores. It must never be changed to suit the code.
const STOPS_OF_VERSION_1 = `{"version":1,"watches":["N"],"breakpoints":[{"kind":"generated",
"line":{"file":"macro_parameters.asm","number":4,"text":"MOVEM AREG, N"},"root":{"file":"macro_parameters.asm","number":8,"text":"BUMP 5"}}]}`;

test("breakpoints and watches of version 1 open", async ({ student, page }) => {
  await page.evaluate(
    (stops) => localStorage.setItem(`toolchain.stops.draft.${history.state}`, stops),
    STOPS_OF_VERSION_1,
  );
  await page.reload();
  await student.step();
  await student.keys("3", "c", "c");
  await expect(student.status("What happened")).toContainText("breakpoint");
  await expect(student.rows("Watches")).toHaveText(["N12"]);
});

test("an endless run can be paused", async ({ student }) => {
  await student.press("Write and run");
  await student.write("A ADD AREG, ='0' | BC ANY, A | END");
  await student.step();
  await student.keys("3", "c");
  await student.press("Pause");
  await expect(student.status("What happened")).toContainText("Paused.");
});

test("a long program scrolls to its last line, with only a few rows on the page", async ({ student, page }) => {
  await student.open({ "long.asm": `P START 0 | ${"LDA #1 | ".repeat(9998)}END P` });
  await expect(student.rows("Source").first()).toContainText("P START 0");
  await student.rows("Source").first().hover();
  await page.mouse.wheel(0, 1_000_000);
  await expect(student.rows("Source").filter({ hasText: /^10000END P/ })).toBeInViewport();
  expect(await student.rows("Source").count()).toBeLessThan(100);
  await student.keys("ArrowRight");
  await expect(student.rows("Source").filter({ hasText: "P START 0" })).toBeInViewport();
});
