import { RecentMap } from '../../dist/support/recent-map.js';

test.each([1, 32, 1000])('a map for %i values holds no more, and keeps the newest', (capacity) => {
  const map = new RecentMap(capacity);
  const keys = Array.from({ length: capacity * 3 }, (_, index) => `key ${index}`);
  for (const key of keys) map.put(key, key);
  const held = keys.filter((key) => map.get(key) === key);
  expect(held).toEqual(keys.slice(-held.length));
  expect(held.length).toBeLessThanOrEqual(capacity);
  expect(held.length).toBeGreaterThan(capacity * 0.95);
});
