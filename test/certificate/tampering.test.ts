import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { certificateOf, forged, indexOf, replayed, withIndex } from './support.js';

const SOURCE = `(import list)
(define-fun-rec last-of ((l IntList) (x Int)) IntList
  (match l ((nil (cons x nil)) ((cons h t) (cons h (last-of t x))))))
(define-fun-rec mirror ((l IntList)) IntList
  (match l ((nil nil) ((cons h t) (last-of (mirror t) h)))))
(declare-var l IntList) (declare-var out IntList)
(query (= out (mirror l)))
(set-option :max-size 3)
(grammar ((B Bool) (A Bool) (S Int))
  ((B Bool (A (or A A))) (A Bool ((= l out) (= S S) (< S S))) (S Int (1 (len l) (len out)))))`;

const NO_GRAMMAR = SOURCE.slice(0, SOURCE.indexOf('(grammar'));

const pick = (items, n) => items[n % items.length];
const stepsOf = (index) => Object.values(index.derivation.steps);
const lemmasOf = (index) =>
  stepsOf(index).flatMap(({ claims }) => (claims[0].trigger ? claims : []));

/** Each makes something false that the certificate rests on. `n` chooses where, or how. */
const CHANGES = {
  property: (files, n) => {
    const old = pick(indexOf(files).properties, n);
    const stronger = `(and ${old} (distinct (len l) ${n % 3}))`;
    // Wherever it stands, even as a step's conclusion.
    return { ...files, 'index.json': files['index.json'].replaceAll(old, stronger) };
  },
  program: (files, n) => {
    const [old, wrong] = pick(
      [
        ['(nil (cons x nil))', '(nil nil)'],
        ['(last-of (mirror t) h)', '(mirror t)'],
        ['(cons h (last-of t x))', '(last-of t x)'],
        ['(= out (mirror l))', '(= out (mirror (cons 0 l)))'],
      ],
      n,
    );
    return { ...files, 'problem.tight': SOURCE.replace(old, wrong) };
  },
  lemma: (files, n) =>
    withIndex(files, (index) => {
      const lemma = pick(lemmasOf(index), n);
      lemma.holds = n % 2 ? `(not ${lemma.holds})` : 'false';
    }),
  'induction step': (files, n) =>
    withIndex(files, (index) => {
      const [name, step] = pick(
        Object.entries(index.derivation.steps).filter(([, { on }]) => on),
        n,
      );
      // It assumes what it is to prove, or takes apart what is no data.
      if (n % 2) step.facts = [name];
      else step.on = ['result'];
    }),
  example: (files, n) =>
    withIndex(files, ({ claims }) => {
      pick(claims.at(-1).examples, n).out.push(n % 5);
    }),
};

describeWith('z3', 'a changed certificate', () => {
  let files = {};
  beforeAll(async () => {
    files = await certificateOf({ source: SOURCE });
  });
  const rejects = (change) =>
    fc.assert(
      fc.asyncProperty(fc.nat(999), async (n) => {
        await change(n);
      }),
      { seed: 27, numRuns: 3, endOnFailure: true },
    );

  it('passes as it was, and as its forger would rewrite it', async () => {
    expect(forged(files)).toMatchObject({ 'best.smt2': files['best.smt2'] });
    expect((await replayed(forged(files))).outcomes).toEqual(['confirmed']);
  });

  it.each(Object.keys(CHANGES))('fails with another %s, even with files to match', (kind) =>
    rejects(async (n) => {
      const changed = CHANGES[kind](files, n);
      expect((await replayed(changed)).outcomes).toContain('failed');
      // A solver may give up on a false claim that has quantifiers.
      expect((await replayed(forged(changed), 'z3', 0.3)).outcomes).not.toEqual(['confirmed']);
    }),
  );

  it('fails with too few examples, though each is positive', async () => {
    const thin = withIndex(files, ({ claims }) => claims.at(-1).examples.splice(1));
    expect((await replayed(forged(thin))).claims.at(-1).reason).toBe('best.smt2 is satisfiable');
  });

  it('fails without one of its obligations, or with a trivial one in its place', () =>
    rejects(async (n) => {
      const name = pick(
        Object.keys(files).filter((file) => file.endsWith('.smt2')),
        n,
      );
      const { [name]: _, ...others } = files;
      const unlisted = withIndex(others, ({ claims }) => {
        for (const claim of claims) claim.files = claim.files.filter((file) => file !== name);
      });
      for (const changed of [others, unlisted, { ...files, [name]: '(assert false)(check-sat)' }])
        expect((await replayed(changed)).outcomes).toContain('failed');
    }));

  it('cannot add an assumption by way of a derived grammar', async () => {
    const derived = '(assume false) (grammar ((B Bool)) ((B Bool (true))))';
    const open = { ...files, 'problem.tight': NO_GRAMMAR, 'derived.tight': derived };
    const changed = withIndex(open, ({ problem }) => (problem.derived = 'derived.tight'));
    await expect(replayed(changed)).rejects.toThrow(/changes the problem/);
  });

  it('is not best for want of a grammar, nor of one property by a rule for them all', async () => {
    const reasonOf = async (changed) => (await replayed(changed)).claims.at(-1).reason;
    const open = withIndex({ ...files, 'problem.tight': NO_GRAMMAR }, ({ claims }) =>
      claims.splice(0, claims.length - 1),
    );
    expect(await reasonOf(open)).toBe('the problem has no grammar');
    const ofOne = withIndex(files, (index) => {
      index.claims = [{ ...index.claims.at(-1), property: index.properties[0] }];
    });
    expect(await reasonOf(ofOne)).toMatch(/all the properties together/);
  });

  it('cannot hide a false property, which would make any answer exact', async () => {
    const adding = (claim) =>
      replayed(
        forged(
          withIndex(files, (index) => {
            index.properties = ['false'];
            index.claims = [{ claim: 'exact', rule: 'exactness', files: [] }];
            index.uncertified = [{ claim, property: 'false', reason: 'none is needed' }];
          }),
        ),
      );
    expect((await adding('best')).faults).toEqual(['no claim says that false is sound']);
    expect((await adding('proved')).claims[0].statement).toMatch(/if these are sound: false$/);
  });

  it.each([
    ['does not end', 'f', '(+ 1 (f n))', {}],
    ['has a measure that does not fall', 'f', '(+ 1 (f n))', { f: { measure: 'n' } }],
    ['has the name of a bundled one', 'count', '(+ 1 (count n))', { count: { partial: true } }],
  ])('proves nothing by an invented function that %s', async (_, name, body, termination) => {
    const changed = withIndex(files, (index) => {
      const absurd = { for: {}, holds: `(= (${name} 0) (+ 1 (${name} 0)))` };
      index.derivation.functions.push({
        definition: `(define-funs-rec ((${name} ((n Int)) Int)) (${body}))`,
      });
      Object.assign(index.derivation.termination, termination);
      index.derivation.steps.T99 = { rule: 'solver', encoding: 'quantified', claims: [absurd] };
    });
    const [{ reason }] = (await replayed(forged(changed))).claims;
    expect(reason).toMatch(/does not accept|not shown to end|termination-\d+.smt2 is satisfiable/);
  });

  it('fails without one of its claims', async () => {
    const { faults } = await replayed(withIndex(files, ({ claims }) => claims.pop()));
    expect(faults).toEqual(['best.smt2 belongs to no claim']);
  });
});
