import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["**/*.mjs", ".ci/**"], languageOptions: { globals: globals.nodeBuiltin } },
  { files: ["**/report/**"], languageOptions: { globals: globals.browser, sourceType: "script" } },
  { files: ["fixtures/**"], languageOptions: { globals: globals.node } },
  { rules: { eqeqeq: "error", "prefer-const": "error" } },
];
