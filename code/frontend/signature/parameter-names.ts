// In a property, a name that the function's text gives a parameter means what it does there.
import type TS from 'typescript';
import { Names } from '../../../language/core/names.js';
import { ts } from '../program/compiler.js';

/** Properties have other uses for these. */
const RESERVED = ['result', 'after'];

/** `declarations` are those of the implementation, which may gather the arguments otherwise. */
export function parameterNames(
  signature: TS.Signature,
  declarations: readonly TS.ParameterDeclaration[],
): string[] {
  const typed = signature.parameters.map(({ valueDeclaration: node }) =>
    node && ts.isParameter(node) ? node : undefined,
  );
  const own = declarations.length > 0 ? declarations : typed;
  const texts = own.map(nameOf);
  const others = new Names([...RESERVED, ...texts.filter((text) => text !== undefined)], '_');
  return typed.map((written, i) => {
    const isSame = own[i] && !own[i].dotDotDotToken === !written?.dotDotDotToken;
    const text = isSame ? texts[i] : nameOf(written);
    const isKept = isSame && text && !RESERVED.includes(text) && texts.lastIndexOf(text) === i;
    return isKept ? text : others.fresh(text ?? `argument${i + 1}`);
  });
}

function nameOf(parameter: TS.ParameterDeclaration | undefined): string | undefined {
  return parameter && ts.isIdentifier(parameter.name) ? parameter.name.text : undefined;
}
