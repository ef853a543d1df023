import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import js from "@eslint/js";
import { Linter } from "eslint";
import globals from "globals";

// The report joins the scripts of this folder into one, so each sees what the others declare.
const PAGE = "lalr-build/src/tools/report/html/page";
// The page has functions of its own under these two names.
const BROWSER = { ...globals.browser, find: "off", moveBy: "off" };

function declaredIn(file) {
  const linter = new Linter();
  linter.verify(readFileSync(join(PAGE, file), "utf8"), { languageOptions: { sourceType: "script" } });
  const variables = linter.getSourceCode()?.scopeManager.globalScope.variables ?? [];
  return variables.filter((variable) => variable.defs.length).map((variable) => variable.name);
}

const scripts = readdirSync(PAGE).filter((file) => file.endsWith(".js"));
const declared = new Map(scripts.map((file) => [file, declaredIn(file)]));

function pageScript(file) {
  const fromOthers = scripts.filter((other) => other !== file).flatMap((other) => declared.get(other));
  return {
    files: [`${PAGE}/${file}`],
    languageOptions: {
      sourceType: "script",
      globals: { ...BROWSER, ...Object.fromEntries(fromOthers.map((name) => [name, "writable"])) },
    },
    rules: { "no-unused-vars": ["error", { vars: "local" }] },
  };
}

export default [
  js.configs.recommended,
  { ignores: [`${PAGE}/**`], languageOptions: { globals: globals.node } },
  // These send functions to a browser.
  { files: [".ci/checks/report/**"], languageOptions: { globals: globals.browser } },
  ...scripts.map(pageScript),
];
