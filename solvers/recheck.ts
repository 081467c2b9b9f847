import type { Derivation, Example, Judge } from '../language/index.js';
import {
  asExampleQuestion,
  type ExampleQuestion,
  type Formula,
  type Found,
  type Improvement,
  type Question,
  type StatusReport,
  type SynthesisQuestion,
} from '../sygus-templates/questions.js';

/** Whether the evaluator agrees that `finding` is what `question` asks for. */
export function recheck<Q extends Question>(judge: Judge, question: Q, finding: Found<Q>): boolean {
  switch (question.kind) {
    case 'synthesize':
      return separates(judge, finding as Derivation, question);
    case 'induction':
    case 'certificate':
      // No example can confirm a proof.
      return true;
    case 'status':
      return (finding as StatusReport).statuses.every(
        ({ kind, example }, i) =>
          kind !== 'refuted' ||
          (example &&
            recheck(judge, { kind: 'soundness', property: question.properties[i] }, example)),
      );
    case 'soundness':
    case 'samples':
    case 'example':
      return fits(judge, finding as Example, asExampleQuestion(question));
    case 'precision': {
      const { negative, property } = finding as Improvement;
      const accepted = [question.property, ...question.context];
      return (
        fits(judge, negative, { polarity: 'negative', accepted, rejected: [property] }) &&
        separates(judge, property, question)
      );
    }
  }
}

function separates(
  judge: Judge,
  { term }: Derivation,
  { positives, negatives }: Omit<SynthesisQuestion, 'kind'>,
): boolean {
  const accepts = (example: Example): boolean => judge.accepts(term, example);
  return positives.every(accepts) && !negatives.some(accepts);
}

function fits(
  judge: Judge,
  example: Example,
  { polarity, accepted, rejected }: Omit<ExampleQuestion, 'kind'>,
): boolean {
  const accepts = ({ term }: Formula): boolean => judge.accepts(term, example);
  // Where hidden values are too many to try, that none is a witness is a proof, as "none" is.
  const isPositive = () => judge.isPositive(judge.witnessFor(example) ?? example);
  return (
    judge.isExample(example) &&
    (!polarity || isPositive() === (polarity === 'positive')) &&
    accepted.every(accepts) &&
    !rejected.some(accepts)
  );
}
