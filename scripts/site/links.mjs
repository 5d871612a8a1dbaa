// Lets a comment link to an export of any module by its plain name, as in {@link InputError}.
import { ReflectionKind } from 'typedoc';

export function load(application) {
  application.converter.addUnknownSymbolResolver(({ symbolReference }, { project }) => {
    const name = symbolReference?.path?.map(({ path }) => path).join('.');
    const target = project
      .getChildrenByKind(ReflectionKind.Module)
      .map((module) => module.getChildByName(name ?? ''))
      .find(Boolean);
    return target && { target, caption: name };
  });
}
