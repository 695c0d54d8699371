import { randomBytes } from 'node:crypto';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Volume } from '../src/volume.ts';
import { boot, codeOf, filesIn, picture } from './harness.ts';

const NAMES = { 100: 'red', '010': 'green', '001': 'blue', 111: 'white', '000': 'black' };

/** The format and size, and the colours at points given as shares of the width and height. */
async function look(bytes, ...points) {
  const { format, width, height } = await sharp(bytes).metadata();
  const pixels = await sharp(bytes).ensureAlpha().raw().toBuffer();
  const colours = points.map(([x, y]) => {
    const at = (Math.floor(y * height) * width + Math.floor(x * width)) * 4;
    const [r, g, b, alpha] = [...pixels.subarray(at, at + 4)].map((value) => Number(value > 127));
    return alpha ? NAMES[`${r}${g}${b}`] : 'clear';
  });
  return [`${format} ${width}×${height}`, ...colours].join(' ');
}

/** 80 × 40: red on the left, blue on the right. */
async function flag(orientation = 1) {
  const blue = { input: await picture(40, 40, '#00f'), left: 40, top: 0 };
  return sharp(await picture(80, 40))
    .composite([blue])
    .withMetadata({ orientation })
    .jpeg()
    .toBuffer();
}

const CORNERS = [
  [0.05, 0.05],
  [0.95, 0.95],
];

it.each([
  [{ width: 40 }, 'webp 40×20 red blue'],
  [{ height: 400 }, 'webp 80×40 red blue'],
  [{ width: 100, height: 100, format: 'png' }, 'png 100×100 red blue'],
  [{ width: 40, height: 40, fit: 'inside' }, 'webp 40×20 red blue'],
  [{ width: 40, height: 40, fit: 'contain' }, 'webp 40×40 clear clear'],
  [{ width: 40, height: 40, fit: 'contain', format: 'jpeg' }, 'jpeg 40×40 white white'],
  [{ crop: { left: 50, top: 0, width: 30, height: 10 } }, 'webp 30×10 blue blue'],
  [{ crop: { left: 50, top: 0, width: 30, height: 10 }, rotate: 90 }, 'webp 10×30 blue blue'],
  [{ rotate: -90, width: 20 }, 'webp 20×40 blue red'],
  [{ rotate: 45, background: '#0f0' }, 'webp 85×85 green green'],
  [{ format: 'avif' }, 'heif 80×40 red blue'],
])('serves %j as %s', async (variant, expected) => {
  const { disk, ask } = await boot();
  await disk.put('public/flag.jpg', await flag());
  const response = await ask(disk.url('public/flag.jpg', variant));
  expect(response.headers.get('content-type')).toBe(`image/${variant.format ?? 'webp'}`);
  expect(await look(await response.bytes(), ...CORNERS)).toBe(expected);
});

it('turns a photo upright before all else, and leaves its metadata out', async () => {
  const { disk } = await boot();
  const { key, width, height } = await disk.uploadImage(new Blob([await flag(6)]));
  expect([width, height]).toEqual([40, 80]);
  const small = await disk.getBytes(key, { width: 20, format: 'jpeg' });
  expect(await look(small, [0.9, 0.1], [0.1, 0.9])).toBe('jpeg 20×40 red blue');
  expect((await sharp(small).metadata()).exif).toBeUndefined();
  const crop = { left: 0, top: 50, width: 40, height: 30 };
  expect(await look(await disk.getBytes(key, { crop }), ...CORNERS)).toBe('webp 40×30 blue blue');
  const turned = await disk.getBytes(key, { crop, rotate: 90 });
  expect(await look(turned, ...CORNERS)).toBe('webp 30×40 blue blue');
  expect(await look(await disk.getBytes(key, { rotate: 90 }), ...CORNERS)).toBe(
    'webp 80×40 blue red',
  );
});

const noise = () => sharp(randomBytes(120_000), { raw: { width: 200, height: 200, channels: 3 } });

it('makes a smaller file at a lower quality', async () => {
  const { disk } = await boot();
  await disk.put('a.png', await noise().png().toBuffer());
  const [low, high] = await Promise.all(
    [10, 90].map((quality) => disk.getBytes('a.png', { quality })),
  );
  expect(low.length).toBeLessThan(high.length * 0.7);
});

it('makes a collage, for as long as all its images are there', async () => {
  const { disk, ask } = await boot();
  const keys = ['f00', '0f0', '00f'].map((colour) => `public/${colour}.png`);
  for (const key of keys) await disk.put(key, await picture(30, 10, `#${key.slice(7, 10)}`));
  const url = disk.url(keys, {
    width: 100,
    height: 60,
    gap: 10,
    background: '#000',
    format: 'png',
  });
  const points = [
    [0.2, 0.2],
    [0.8, 0.2],
    [0.2, 0.8],
    [0.8, 0.8],
    [0.5, 0.2],
  ];
  expect(await look(await (await ask(url)).bytes(), ...points)).toBe(
    'png 100×60 red green blue black black',
  );
  const row = await disk.getBytes(keys, { width: 90, height: 30, columns: 3, format: 'jpeg' });
  expect(await look(row, [0.1, 0.9], [0.5, 0.9], [0.9, 0.9])).toBe('jpeg 90×30 red green blue');
  await disk.delete(keys[2]);
  expect((await ask(url)).status).toBe(404);
  const mixed = () => disk.url([keys[0], 'a.png'], { width: 9, height: 9 });
  expect(await codeOf(mixed)).toBe('MX_STORAGE_PRIVATE');
});

it('makes a variant once, and again when its image changes', async () => {
  const { disk, ask, root } = await boot();
  const url = disk.url('public/a.png', { width: 4 });
  const colour = async () => look(await (await ask(url)).bytes(), [0, 0]);
  const cached = () =>
    filesIn(root)
      .filter((path) => path.includes('variants/'))
      .map((path) => statSync(join(root, path)).ino);
  await disk.put('public/a.png', await picture(8, 8));
  expect(new Set(await Promise.all([colour(), colour(), colour()]))).toEqual(
    new Set(['webp 4×4 red']),
  );
  const first = cached();
  await disk.getBytes('public/a.png', { width: 4 });
  expect([first.length, cached()]).toEqual([1, first]);

  await disk.put('public/a.png', await picture(8, 8, '#0f0'));
  expect(cached()).toEqual([]);
  expect(await colour()).toBe('webp 4×4 green');
  writeFileSync(
    join(root, 'data/storage/default/public/club/a.png'),
    await picture(90, 90, '#00f'),
  );
  expect(await colour()).toBe('webp 4×4 blue');
  expect((await ask(url.replace('width=4', 'width=5'))).status).toBe(403);
  await disk.move('public/a.png', 'a.png');
  expect([cached(), (await ask(url)).status]).toEqual([[], 404]);
});

it('refuses an upload that is too large in pixels, or does not decode', async () => {
  const { disk, root } = await boot({ config: { maxPixels: 40_000 } });
  const refusal = (bytes) => disk.uploadImage(new Blob([bytes])).catch(({ errors }) => errors['']);
  expect(await refusal(await picture(200, 201))).toEqual([
    'The image has 200 × 201 pixels, and the most is 40,000',
  ]);
  for (const format of ['jpeg', 'png', 'webp']) {
    const whole = await noise().toFormat(format).toBuffer();
    expect(await refusal(whole.subarray(0, whole.length / 2))).toEqual([
      'The image is damaged or incomplete',
    ]);
  }
  expect(await refusal('<svg/>')).toEqual([expect.stringContaining('must be JPG, PNG, GIF')]);
  expect(filesIn(root)).toEqual([]);
  for (const format of ['jpeg', 'png', 'gif', 'webp', 'avif', 'tiff']) {
    const file = new Blob([await picture(200, 200, '#f00', format)]);
    const { key, type } = await disk.uploadImage(file);
    expect(type).toBe(`image/${format}`);
    expect(await look(await disk.getBytes(key, { width: 2 }), [0, 0])).toBe('webp 2×2 red');
  }
});

it('refuses a JPEG of more scans than any encoder writes, before it is decoded', async () => {
  const { disk } = await boot();
  const real = await sharp(await picture(64, 64))
    .jpeg({ mozjpeg: true })
    .toBuffer();
  const scan = real.subarray(real.lastIndexOf('ffda', undefined, 'hex'), -2);
  const scans = Array(100).fill(scan);
  const many = new Blob([real.subarray(0, -2), ...scans, real.subarray(-2)]);
  await expect(disk.uploadImage(many)).rejects.toThrow(/10\d scans, and the most is 100/);
  // What phones put after the image does not count.
  expect(await disk.uploadImage(new Blob([real, ...scans]))).toMatchObject({ width: 64 });
});

/** Runs `after` once, between the reading of an image and the storing of its variant. */
function afterRead(after) {
  const { bytes } = Volume.prototype;
  const spy = vi.spyOn(Volume.prototype, 'bytes').mockImplementationOnce(async function (...given) {
    const read = await bytes.apply(this, given);
    await after();
    return read;
  });
  onTestFinished(() => spy.mockRestore());
  return spy;
}

it('leaves no variant of an image that is deleted while it is made', async () => {
  const { disk, root } = await boot();
  await disk.put('a.png', await picture(9, 9));
  afterRead(() => disk.delete('a.png'));
  expect(await codeOf(() => disk.getBytes('a.png', { width: 2 }))).toBe('MX_STORAGE_NOT_FOUND');
  expect(filesIn(root)).toEqual([]);
});

it('makes a variant again if its image is replaced meanwhile', async () => {
  const { disk, root } = await boot();
  await disk.put('a.png', await picture(9, 9));
  afterRead(async () => disk.put('a.png', await picture(90, 90, '#00f')));
  expect(await look(await disk.getBytes('a.png', { width: 2 }), [0, 0])).toBe('webp 2×2 blue');
  expect(filesIn(root)).toHaveLength(2);
});

it('does not read a damaged image again for each request, but its replacement at once', async () => {
  const { disk } = await boot();
  await disk.put('a.png', (await picture(90, 90)).subarray(0, 80));
  const reads = afterRead(() => {});
  const ask = () => codeOf(() => disk.getBytes('a.png', { width: 2 }));
  expect([await ask(), await ask()]).toEqual(['MX_STORAGE_IMAGE', 'MX_STORAGE_IMAGE']);
  expect(reads).toHaveBeenCalledOnce();
  await disk.put('a.png', await picture(9, 9));
  expect(await ask()).toBe('no error');
});

it('holds stored files and their variants to the same limits', async () => {
  const { disk } = await boot({ config: { maxPixels: 10_000, maxImageBytes: 5000 } });
  await disk.put('large.png', await picture(101, 100));
  await disk.put('strip.png', await picture(2000, 2));
  await disk.put('heavy.png', Buffer.alloc(5001));
  await disk.put('vector.png', '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
  for (const [key, variant, message] of [
    ['large.png', { width: 1 }, '101 × 100 pixels'],
    ['strip.png', { width: 200, height: 200 }, '200 × 200 pixels'],
    ['strip.png', { rotate: 45 }, '1416 × 1416 pixels'],
    ['strip.png', { crop: { left: 0, top: 1, width: 1, height: 2 } }, 'outside the image'],
    ['heavy.png', { width: 1 }, 'larger than 5 kB'],
    ['vector.png', { width: 1 }, 'no JPEG, PNG'],
  ]) {
    await expect(disk.getBytes(key, variant)).rejects.toMatchObject({
      code: 'MX_STORAGE_IMAGE',
      message: expect.stringContaining(message),
    });
  }
});

it.each([
  ['public/a.png', { widht: 1 }],
  ['public/a.png', { width: 8193 }],
  ['public/a.pdf', { width: 1 }],
  [['public/a.png', 'public/b.png'], { width: 100 }],
  [[], { width: 9, height: 9 }],
])('refuses the URL of %j with %j where it is made', async (key, variant) => {
  const { disk } = await boot();
  expect(await codeOf(() => disk.url(key, variant))).toBe('MX_STORAGE_OPTIONS');
});
