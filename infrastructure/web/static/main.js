// The server renders every view, and the address holds all that a view shows. These modules fetch
// pages and patch them in, and turn keys, clicks and drags into links followed and forms sent.

import "./conflicts.js";
import "./dialogs.js";
import "./dragging.js";
import "./editing.js";
import "./grid.js";
import "./importing.js";
import "./inquiries.js";
import "./keys.js";
import "./output.js";
import "./people.js";
import "./polling.js";
import "./scrolling.js";
import "./selecting.js";
import "./times.js";
import { start } from "./page.js";

start();
