// Drives headless Chromium over its DevTools pipe, so that the check needs no package.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const FLAGS = [
  "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
  "--disable-component-update", "--disable-sync", "--remote-debugging-pipe",
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

export async function launch() {
  const profile = mkdtempSync(join(tmpdir(), "lalr-chromium-"));
  const child = spawn(process.env.CHROMIUM ?? "chromium", [...FLAGS, `--user-data-dir=${profile}`], {
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  });
  const waiting = new Map();
  /** Exceptions, console errors, and requests for anything but the page. */
  const faults = [];
  let [calls, unread, sessionId, onLoad] = [0, ""];

  function receive({ id, method, params, result, error }) {
    if (id) waiting.get(id)(error ? Promise.reject(new Error(error.message)) : result);
    if (method === "Page.loadEventFired") onLoad?.();
    if (method === "Runtime.exceptionThrown") faults.push(params.exceptionDetails.exception.description);
    if (method === "Log.entryAdded" && params.entry.level === "error") faults.push(params.entry.text);
    if (method === "Network.requestWillBeSent" && params.type !== "Document") faults.push(params.request.url);
  }
  child.stdio[4].setEncoding("utf8").on("data", (chunk) => {
    const messages = (unread + chunk).split("\0");
    unread = messages.pop();
    messages.map((message) => JSON.parse(message)).forEach(receive);
  });
  const call = (method, params) => new Promise((resolve) => {
    waiting.set(++calls, resolve);
    child.stdio[3].write(`${JSON.stringify({ id: calls, method, params, sessionId })}\0`);
  });

  const { targetId } = await call("Target.createTarget", { url: "about:blank" });
  ({ sessionId } = await call("Target.attachToTarget", { targetId, flatten: true }));
  for (const domain of ["Page", "Runtime", "Log", "Network"]) await call(`${domain}.enable`);
  await call("Emulation.setFocusEmulationEnabled", { enabled: true });

  /** The value of `code` in the page, once the page has dealt with what came before. */
  async function evaluate(code, ...values) {
    const settled = "new Promise((done) => setTimeout(done))";
    const expression = `${settled}.then(() => (${code})(...${JSON.stringify(values)}))`;
    const { result, exceptionDetails } = await call("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true });
    if (exceptionDetails) faults.push(exceptionDetails.exception.description);
    if (faults.length) throw new Error(faults.splice(0).join("\n"));
    return result.value;
  }

  async function navigate(url) {
    await Promise.all([new Promise((resolve) => (onLoad = resolve)), call("Page.navigate", { url })]);
  }

  const page = {
    call,
    evaluate,
    async open(file, hash = "") {
      await navigate("about:blank");
      await navigate(pathToFileURL(file) + hash);
    },
    resize: (width, height) => call("Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor: 1, mobile: false }),
    prefer: (value) => call("Emulation.setEmulatedMedia", { features: [{ name: "prefers-color-scheme", value }] }),
    /** The text of each element that matches. */
    texts: (selector) => evaluate((all) => [...document.querySelectorAll(all)].map((one) => one.textContent), selector),
    async press(...keys) {
      for (const name of keys) {
        const key = name.replace("Shift+", "");
        const modifiers = key === name ? 0 : 8;
        await call("Input.dispatchKeyEvent", { type: "keyDown", key, text: key.length === 1 ? key : undefined, windowsVirtualKeyCode: key === "Tab" ? 9 : undefined, modifiers });
        await call("Input.dispatchKeyEvent", { type: "keyUp", key });
        await evaluate(() => {});
      }
    },
    /** Replaces the text of a field, as pasting does. */
    async fill(selector, text) {
      await evaluate((wanted) => (document.querySelector(wanted).focus(), document.querySelector(wanted).select()), selector);
      await call("Input.insertText", { text });
      await evaluate(() => {});
    },
    choose: (selector, value) => evaluate(
      (wanted, value) => Object.assign(document.querySelector(wanted), { value }).dispatchEvent(new Event("change")), selector, value),
    /** Moves in the history, as Back and Forward do. */
    travel: (offset) => evaluate((by) => new Promise((done) => (addEventListener("hashchange", () => done()), history.go(by))), offset),
    async click(selector) {
      const { x, y } = await evaluate((wanted) => {
        const element = document.querySelector(wanted);
        element.scrollIntoView({ block: "center", inline: "center" });
        const { left, top, width, height } = element.getClientRects()[0];
        return { x: left + width / 2, y: top + height / 2 };
      }, selector);
      for (const type of ["mousePressed", "mouseReleased"]) {
        await call("Input.dispatchMouseEvent", { type, x, y, button: "left", clickCount: 1 });
      }
      await evaluate(() => {});
    },
    async screenshot(file) {
      await evaluate(() => Promise.allSettled(document.getAnimations().map((one) => one.finished)).then(() => {}));
      writeFileSync(file, (await call("Page.captureScreenshot")).data, "base64");
    },
    async close() {
      child.kill();
      await once(child, "exit");
      rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
    },
  };
  await page.resize(1280, 800);
  return page;
}
