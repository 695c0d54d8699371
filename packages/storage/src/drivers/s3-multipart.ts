import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  PutObjectCommand,
  type S3Client,
  UploadPartCommand,
} from '@aws-sdk/client-s3';

const PART_BYTES = 5 * 1024 * 1024;
const SMALL_BYTES = 128 * 1024;

/** Fills one buffer again and again, so each part must be used before the next is asked for. */
async function* partsOf(content: AsyncIterable<Buffer>) {
  let buffer = Buffer.allocUnsafe(SMALL_BYTES);
  let size = 0;
  for await (const chunk of content) {
    for (let at = 0; at < chunk.length;) {
      if (size === PART_BYTES) {
        yield { Body: buffer, last: false };
        size = 0;
      } else if (size === buffer.length) buffer = Buffer.concat([buffer], PART_BYTES);
      const copied = chunk.copy(buffer, size, at);
      at += copied;
      size += copied;
    }
  }
  yield { Body: buffer.subarray(0, size), last: true };
}

/** Stores a stream of unknown length. The SDK's lib-storage does too, in far more memory. */
export async function putInParts(
  client: S3Client,
  object: { Bucket: string; Key: string },
  headers: { ContentType: string; ContentDisposition: string },
  content: AsyncIterable<Buffer>,
): Promise<void> {
  let UploadId: string | undefined;
  const Parts = [];
  try {
    for await (const { Body, last } of partsOf(content)) {
      if (last && !UploadId) {
        await client.send(new PutObjectCommand({ ...object, ...headers, Body }));
        return;
      }
      UploadId ??= (await client.send(new CreateMultipartUploadCommand({ ...object, ...headers })))
        .UploadId;
      const PartNumber: number = Parts.length + 1;
      const part = new UploadPartCommand({ ...object, UploadId, PartNumber, Body });
      Parts.push({ PartNumber, ETag: (await client.send(part)).ETag });
    }
    await client.send(
      new CompleteMultipartUploadCommand({ ...object, UploadId, MultipartUpload: { Parts } }),
    );
  } catch (error) {
    // Parts that are left behind are paid for, unseen.
    if (UploadId) {
      await client.send(new AbortMultipartUploadCommand({ ...object, UploadId })).catch(() => {});
    }
    throw error;
  }
}
