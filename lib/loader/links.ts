// What a module imports and exports by name, so that a misspelt import is an error and not a silent `undefined`.
import type { AnyNode } from "./packages.ts";

export interface Import {
  readonly from: string;
  readonly name: string;
  readonly line: number;
}

export interface Links {
  readonly imports: readonly Import[];
  /** Undefined if it passes on all of another module's. */
  readonly exports: readonly string[] | undefined;
}

/** `statements` have no types left. A name that is only passed on may have been a type, so it is not demanded. */
export function linksOf(statements: readonly AnyNode[]): Links {
  const passedOn = statements.flatMap((node) => node.type === "ExportNamedDeclaration" ? node.specifiers : [])
    .map(({ local }) => textOf(local));
  const imports = statements.flatMap((node) =>
    node.type !== "ImportDeclaration" ? [] : node.specifiers
      .filter(({ type, local }) => type !== "ImportNamespaceSpecifier" && !passedOn.includes(local.name))
      .map((one) => ({
        from: textOf(node.source),
        name: "imported" in one ? textOf(one.imported) : "default",
        line: one.loc!.start.line,
      }))
  );
  const isOpenEnded = statements.some(({ type }) => type === "ExportAllDeclaration");
  return { imports, exports: isOpenEnded ? undefined : statements.flatMap(namesExportedBy) };
}

function namesExportedBy(node: AnyNode): string[] {
  if (node.type === "ExportDefaultDeclaration") return ["default"];
  if (node.type !== "ExportNamedDeclaration") return [];
  return [...node.specifiers.map(({ exported }) => textOf(exported)), ...namesDeclaredBy(node.declaration)];
}

function namesDeclaredBy(node: AnyNode | null | undefined): string[] {
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "VariableDeclarator":
      return namesDeclaredBy(node.id);
    case "VariableDeclaration":
      return node.declarations.flatMap(namesDeclaredBy);
    case "ArrayPattern":
      return node.elements.flatMap(namesDeclaredBy);
    case "ObjectPattern":
      return node.properties.flatMap(namesDeclaredBy);
    case "Property":
      return namesDeclaredBy(node.value);
    case "AssignmentPattern":
      return namesDeclaredBy(node.left);
    case "RestElement":
      return namesDeclaredBy(node.argument);
    default:
      return [];
  }
}

function textOf(node: Extract<AnyNode, { type: "Identifier" | "Literal" }>): string {
  return node.type === "Identifier" ? node.name : String(node.value);
}
