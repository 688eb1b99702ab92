import { render } from "preact";
import "./styles/base.css";
import { App } from "./App";
import * as editor from "./editor/view";
import * as lessons from "./lessons/progress";
import * as documents from "./state/documents";
import { acceptDrops } from "./state/files";
import * as results from "./state/results";
import { listenForKeys } from "./timeline/keys";
import * as player from "./timeline/player";

documents.start();
results.start();
player.start();
editor.start();
lessons.start();
listenForKeys();
acceptDrops();

const page = document.getElementById("page");
if (page) {
  page.replaceChildren();
  render(<App />, page);
}
