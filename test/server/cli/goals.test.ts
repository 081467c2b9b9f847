import { expect } from 'vitest';
import { itWithService } from './service.js';

const COIN = `(declare-var x Int) (declare-var y Int) (declare-hidden heads Bool)
  (query (= y (ite heads x (+ x 1))))
  (grammar ((B Bool)) ((B Bool (false (= y x) (= y (+ x 1)) (<= x y)))))`;
const SIGN = 'export const f = (n: number) => (n < 0 ? null : n);';

itWithService(
  'the service finds and checks implicants, of a problem and of code',
  async ({ api }) => {
    const textsOf = ({ body }) => body.result.properties.map(({ text }) => text).sort();
    const ofCoin = await api.post(COIN, '?wait=true&goal=implicants');
    expect(ofCoin.body.result).toMatchObject({ goal: 'implicants', status: 'best', exact: true });
    expect(textsOf(ofCoin)).toEqual(['y = x', 'y = x + 1']);
    const refuted = await api.check({
      source: COIN,
      property: '(<= x y)',
      options: { goal: 'implicants' },
    });
    expect(refuted.body).toMatchObject({ goal: 'implicants', verdict: 'false' });

    const options = { when: 'result === null' };
    expect(
      textsOf(await api.post(JSON.stringify({ source: SIGN, options }), '?wait=true')),
    ).toEqual(['n < 0']);
    const enough = await api.check({ source: SIGN, property: 'n < -5', options });
    expect(enough.body).toMatchObject({ goal: 'implicants', verdict: 'proved' });
  },
);
