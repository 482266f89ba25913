// Takes the picture of the README from the real page.

import { join } from "node:path";
import { ROOT, test } from "../tests/student.ts";

test.use({ viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1.25 });

test("docs/web.png", async ({ student, page }) => {
  await student.step();
  await page.getByRole("slider").fill("20");
  await page.getByRole("slider").blur();
  await student.rows("Output").nth(5).hover();
  await page.locator(".origin-bar.pointing").waitFor();
  await page.screenshot({ path: join(ROOT, "docs/web.png") });
});
