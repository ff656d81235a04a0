import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target/", "**/node_modules/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", curly: "error", "prefer-const": "error", "no-var": "error", "max-len": ["error", 140] } },
  {
    files: ["src/main/resources/explorer/*.js"],
    languageOptions: { globals: globals.browser },
    // Rows are text, so nothing in the explorer may parse markup.
    rules: { "no-restricted-properties": ["error", { property: "innerHTML" }, { property: "insertAdjacentHTML" }] },
  },
  { files: ["bench/**/*.mjs"], languageOptions: { globals: globals.node } },
];
