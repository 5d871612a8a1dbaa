// Links an export's plain name to its page: in a comment as {@link InputError}, and in the manual as `selectModel`.
import { Converter, ReflectionKind } from 'typedoc';

function findExport(project, name) {
  return project
    .getChildrenByKind(ReflectionKind.Module)
    .map((module) => module.getChildByName(name))
    .find(Boolean);
}

/** A name, or a call of a function. Names without a capital, such as `normal`, may as well be options or fields. */
const EXPORT_NAME = /^`([A-Z]\w*(?=`)|[a-z]+[A-Z]\w*)(\(.*\))?`$/;

function linkExports(project, parts) {
  return parts.map((part, index) => {
    const name = part.kind === 'code' && EXPORT_NAME.exec(part.text)?.[1];
    const isInLink = /\[[^\]]*$/.test(parts[index - 1]?.text ?? '');
    const target = name && !isInLink && findExport(project, name);
    return target ? { kind: 'inline-tag', tag: '@linkcode', text: part.text.slice(1, -1), target } : part;
  });
}

export function load(application) {
  application.converter.addUnknownSymbolResolver(({ symbolReference }, { project }) => {
    const name = symbolReference?.path?.map(({ path }) => path).join('.');
    const target = findExport(project, name ?? '');
    return target && { target, caption: name };
  });
  application.converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => {
    for (const page of project.getReflectionsByKind(ReflectionKind.Document))
      page.content = linkExports(project, page.content);
  });
}
