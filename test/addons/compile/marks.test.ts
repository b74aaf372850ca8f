import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Marks, simdSearch } from '../../../engine/addons/compile/marks/marks.js';

test('the SIMD search loads here', () => {
  expect(simdSearch?.run).toBeTypeOf('function');
});

test.each([
  ['with SIMD', simdSearch],
  ['without', null],
])('every separator and line end is found, %s', (_, search) => {
  const marks = new Marks();
  const bytes = fc.array(fc.constantFrom(10, 9, 44, 0, 97, 200), { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(bytes, fc.nat(70), fc.constantFrom(9, 44, 0, 10), (content, start, separator) => {
      const text = Buffer.from([...Array(start).fill(10), ...content, 10, 9, 10]);
      const end = text.length - 2;
      marks.find(text, start, end, separator, search);
      const places = [...text.keys()].filter((at) => at >= start && at < end && [10, separator].includes(text[at]));
      const lineEnds = places.flatMap((at, index) => (text[at] === 10 ? [index + 1] : []));
      expect([...marks.places.subarray(1, places.length + 1)]).toEqual(places);
      expect([...marks.lineEnds.subarray(0, lineEnds.length + 1)]).toEqual([0, ...lineEnds]);
    }),
  );
});
