import { UsageError } from "./arguments.js";

type Path = (string | number)[];

const FOREIGN_STEP = /\[\s*(?:\*?|(\d+)|"([^"]*)"|'([^']*)')\s*\]|\.?"([^"]*)"|\.?([^.[\]]+)|\./g;

/** How we write a path that is written as for jq or JSONPath, if it is. */
export function ourSpelling(text: string): string | undefined {
  if (!/^\$?\.|^\$$|\[(?:\*?|\d+|["'].*["'])\]/.test(text)) return undefined;
  const steps = [...text.replace(/^\$(?=[.[]|$)/, "").matchAll(FOREIGN_STEP)]
    .filter(([whole]) => whole !== ".")
    .map(([, ...forms]) => forms.find((form) => form !== undefined) ?? "*");
  const dotted = steps.every((step) => /^[^.[][^.]*$/.test(step));
  return `--path '${dotted ? steps.join(".") : JSON.stringify(steps)}'`;
}

export function pathOf(text: string | undefined): Path | undefined {
  if (!text?.startsWith("[")) return text === "" ? [] : text?.split(".");
  try {
    return JSON.parse(text) as Path;
  } catch {
    const cure = ourSpelling(text) ?? `--path 'list.*' or --path '["list", "*"]'`;
    throw new UsageError(`${text} is no path here: write ${cure}`);
  }
}

export function unmatched(text: string): string {
  const spelling = text.startsWith("[") ? undefined : ourSpelling(text);
  return `nothing stands at the path ${text}${spelling ? `; here it is written ${spelling}` : ""}`;
}

/** Advice for a path that is written as in XPath. */
export function xmlSpelling(text: string): string {
  if (!/^\/?[^/[]+(?:\/[^/[]+)*$/.test(text) || !text.includes("/")) return "";
  return `; here it is written --path '${text.split("/").filter(Boolean).join(".")}'`;
}
