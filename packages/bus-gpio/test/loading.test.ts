import { listGpioChips } from '@lcm/bus-gpio/linux';
import { afterEach, expect, test, vi } from 'vitest';

vi.mock('koffi', () => {
  throw new Error('no binary for this machine');
});
afterEach(() => vi.restoreAllMocks());

test.each([
  ['linux', /Cannot load koffi.*optional dependencies/],
  ['darwin', /needs Linux, and this is darwin/],
])(
  'without koffi on %s, the import works and the first call says why it cannot',
  async (platform, message) => {
    vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
    await expect(listGpioChips()).rejects.toMatchObject({
      code: 'UNSUPPORTED',
      message: expect.stringMatching(message),
    });
  },
);
