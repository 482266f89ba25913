import {
  ChevronDown,
  CircleHelp,
  Code,
  Download,
  Dumbbell,
  FolderOpen,
  Footprints,
  ListChecks,
  type LucideIcon,
  Moon,
  Share2,
  SlidersHorizontal,
  Sun,
  Table2,
} from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../parts/Button.tsx";
import { openDialog } from "../parts/Dialog.tsx";
import { program } from "../program/current.ts";
import { chooseFiles, openFiles } from "../program/opening.ts";
import { saveFile } from "../program/saving.ts";
import { HelpDialog } from "./HelpDialog.tsx";
import { ProgramsDialog } from "./ProgramsDialog.tsx";
import { SettingsDialog } from "./SettingsDialog.tsx";
import { ShareDialog } from "./ShareDialog.tsx";
import { isDark, toggleTheme } from "./theme.ts";
import { type View, view } from "./view.ts";

const VIEWS: [View, string, LucideIcon][] = [
  ["write", "Write and run", Code],
  ["step", "Step", Footprints],
  ["tables", "Tables", Table2],
  ["check", "Check my answer", ListChecks],
  ["practise", "Practise", Dumbbell],
];

function Actions(): JSX.Element {
  const changed = Object.keys(program.value.settings).length;
  const quiet = { look: "quiet", showsLabel: "if-wide" } as const;
  return (
    <div class="actions">
      <Button {...quiet} label="Open" icon={FolderOpen} keys="Ctrl+O" onClick={() => chooseFiles(openFiles)} />
      <Button {...quiet} label="Save" icon={Download} keys="Ctrl+S" onClick={saveFile} />
      <Button {...quiet} label="Share" icon={Share2} onClick={() => openDialog(<ShareDialog />)} />
      <span class="badged">
        <Button {...quiet} label="Settings" icon={SlidersHorizontal} onClick={() => openDialog(<SettingsDialog />)} />
        {changed > 0 && (
          <span class="badge">
            {changed}
            <span class="visually-hidden"> changed</span>
          </span>
        )}
      </span>
      <Button
        look="quiet"
        showsLabel="never"
        label={isDark.value ? "Light theme" : "Dark theme"}
        icon={isDark.value ? Sun : Moon}
        onClick={toggleTheme}
      />
      <Button
        look="quiet"
        showsLabel="never"
        label="Help"
        icon={CircleHelp}
        onClick={() => openDialog(<HelpDialog />)}
      />
    </div>
  );
}

export function Header(): JSX.Element {
  return (
    <header class="top">
      <h1>
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <rect width="32" height="32" rx="8" />
          <path d="M7 11l4 5-4 5M14 11l4 5-4 5M21 11l4 5-4 5" />
        </svg>
        <span>toolchain</span>
      </h1>
      <button
        type="button"
        class="button programs"
        aria-haspopup="dialog"
        onClick={() => openDialog(<ProgramsDialog />)}
      >
        <span>
          Examples<span class="if-roomy"> and drafts</span>
        </span>
        <ChevronDown aria-hidden="true" />
      </button>
      <nav aria-label="Views">
        {VIEWS.map(([name, label, Icon]) => (
          <button
            type="button"
            aria-current={view.value === name ? "page" : undefined}
            onClick={() => {
              view.value = name;
            }}
          >
            <Icon aria-hidden="true" />
            {label}
          </button>
        ))}
      </nav>
      <Actions />
    </header>
  );
}
