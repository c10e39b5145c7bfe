export { defaultKeymap, history, historyKeymap, indentWithTab } from "npm:@codemirror/commands@6.11.2";
export { cpp } from "npm:@codemirror/lang-cpp@6.0.3";
export { typescriptLanguage } from "npm:@codemirror/lang-javascript@6.2.5";
export { bracketMatching, indentOnInput, syntaxHighlighting } from "npm:@codemirror/language@6.13.1";
export { type Diagnostic, setDiagnostics } from "npm:@codemirror/lint@6.9.8";
export { search, searchKeymap } from "npm:@codemirror/search@6.7.3";
export {
  Compartment,
  EditorState,
  type Extension,
  RangeSet,
  StateEffect,
  StateField,
} from "npm:@codemirror/state@6.7.6";
export {
  Decoration,
  EditorView,
  gutter,
  GutterMarker,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  WidgetType,
} from "npm:@codemirror/view@6.44.3";
export { classHighlighter } from "npm:@lezer/highlight@1.2.5";
