import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

/** A self-signed certificate for 127.0.0.1. Node can read one, but has no function to make one. */
export function certificate() {
  const der = (tag, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    const { length } = body;
    const size =
      length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length];
    return Buffer.concat([Buffer.from([tag, ...size]), body]);
  };
  const list = (...parts) => der(0x30, ...parts);
  const id = (hex) => der(6, Buffer.from(hex, 'hex'));
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const ecdsaWithSha256 = list(id('2a8648ce3d040302'));
  const name = list(der(0x31, list(id('550403'), der(0x0c, 'test'))));
  const content = list(
    der(0xa0, der(2, [2])),
    der(2, [1]),
    ecdsaWithSha256,
    name,
    list(der(0x17, '200101000000Z'), der(0x18, '99991231235959Z')),
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, list(list(id('551d11'), der(4, list(der(0x87, [127, 0, 0, 1])))))),
  );
  const signed = list(content, ecdsaWithSha256, der(3, [0], sign('sha256', content, privateKey)));
  return {
    cert: new X509Certificate(signed).toString(),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
  };
}
