// Measures how soon the page is ready, how soon a step is drawn, and how smoothly a long program scrolls.
// It reports and does not judge, because times depend on the computer.

import { statSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, PAGE, PAGE_FILE, test } from "../tests/student.ts";

function report(what: string, milliseconds: number[], remark = ""): void {
  const sorted = [...milliseconds].sort((one, other) => one - other);
  const at = (share: number): string =>
    (sorted[Math.floor(share * (sorted.length - 1))] ?? Number.NaN).toFixed(0).padStart(5);
  console.log(`${what.padEnd(44)} median ${at(0.5)}  95% ${at(0.95)}  worst ${at(1)} ms  ${remark}`);
}

/** Exactly 10,000 lines: a macro, and 1,665 loops that each call it and have a variable of their own. */
function longProgram(): string {
  const head =
    "TALLY MACRO &CELL | LDA &CELL | ADD #1 | STA &CELL | MEND | . Each loop counts to three. | LONG START 0 | FIRST CLEAR X";
  const loop = (n: number): string =>
    `L${n} TALLY C${n} | COMP #3 | JLT L${n} | J N${n} | C${n} WORD 0 | N${n} TIX #0 . the loop is over`;
  return [head, ...Array.from({ length: 1665 }, (_, n) => loop(n)), "HALT J HALT", "END FIRST"].join(" | ");
}

/** From each press of the key until the frame that shows its step has been painted. */
async function timeSteps(page: Page): Promise<number[]> {
  const steps = Math.min(100, Number(await page.getByRole("slider").getAttribute("max")));
  const times: number[] = [];
  for (let step = 0; step < steps; step++) {
    const timing = await page.evaluateHandle(() => ({
      milliseconds: new Promise<number>((resolve) => {
        let pressed = 0;
        const note = (event: Event): void => {
          pressed = event.timeStamp;
        };
        addEventListener("keydown", note, { once: true, capture: true });
        const observer = new MutationObserver(() => {
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
        });
        observer.observe(document.querySelector(".slider span") ?? document, { characterData: true, subtree: true });
      }),
    }));
    await page.keyboard.press("ArrowRight");
    times.push(await timing.evaluate((it) => it.milliseconds));
  }
  return times;
}

/** Scrolls by 60 pixels in each of 300 frames, which is a fast flick of the wheel. */
async function timeScrolling(page: Page, what: string, scroller: string, rows: string): Promise<void> {
  const { gaps, incomplete } = await page
    .locator(scroller)
    .first()
    .evaluate(async (box, rows) => {
      const result = { gaps: [] as number[], incomplete: 0 };
      let last = await new Promise(requestAnimationFrame);
      for (let frame = 0; frame < 300; frame++) {
        box.scrollTop += 60;
        const now = await new Promise(requestAnimationFrame);
        result.gaps.push(now - last);
        last = now;
        const end = [...box.querySelectorAll(rows)].at(-1)?.getBoundingClientRect().bottom ?? 0;
        if (end < box.getBoundingClientRect().bottom - 20) result.incomplete += 1;
      }
      return result;
    }, rows);
  report(what, gaps, `${incomplete} of 300 frames lacked rows`);
}

test("ready", async ({ playwright, launchOptions }) => {
  console.log(`The page has ${statSync(PAGE_FILE).size.toLocaleString("en")} bytes.`);
  const times: number[] = [];
  for (let start = 0; start < 10; start++) {
    const browser = await playwright.chromium.launch(launchOptions);
    const page = await browser.newPage();
    // The browser's own start is not the page's.
    await page.waitForTimeout(1500);
    await page.goto(PAGE, { waitUntil: "commit" });
    const ready = await page.waitForFunction(() => document.querySelector(".token-operation") && performance.now());
    times.push(Number(await ready.jsonValue()));
    await browser.close();
  }
  report("Ready, with the example checked", times);
});

test("steps and scrolling", async ({ student, page }) => {
  const timeStages = async (program: string, start: (steps: number) => number): Promise<void> => {
    for (const stage of [1, 2, 3]) {
      await student.keys(String(stage));
      await expect(student.button(new RegExp(`^${stage} `))).toHaveAttribute("aria-pressed", "true");
      await page.getByRole("slider").fill(String(start(Number(await page.getByRole("slider").getAttribute("max")))));
      await page.locator(".slider.arrived").waitFor();
      await page.getByRole("slider").blur();
      report(`A step of stage ${stage}, ${program}`, await timeSteps(page));
    }
  };
  await student.step();
  await timeStages("macro_parameters", () => 0);

  await student.press("Write and run");
  await student.open({ "long.asm": longProgram() });
  await expect(page.locator(".status-bar")).toContainText("No errorsSIC/XE");
  await timeScrolling(page, "A frame of scrolling, the editor", ".cm-scroller", ".cm-line");
  await student.step();
  await timeScrolling(page, "A frame of scrolling, a pane", ".pane-rows", "tbody tr");
  await timeStages("10,000 lines", (steps) => Math.floor(steps * 0.6));
});
