import { render } from "preact";
import { followLinks } from "./program/opening.ts";
import { App } from "./shell/App.tsx";
import "./styles/theme.css";
import "./styles/base.css";
import "./styles/parts.css";
import "./styles/shell.css";
import "./styles/dialogs.css";
import "./styles/write.css";
import "./styles/run.css";
import "./styles/step.css";
import "./styles/panes.css";
import "./styles/tables.css";
import "./styles/check.css";
import "./styles/print.css";

await followLinks();
document.getElementById("starting")?.remove();
render(<App />, document.body);
