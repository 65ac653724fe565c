import pg from 'pg';

/** The signature, the flags and the length of an extension, of which PostgreSQL writes none. */
const FILE_HEADER_BYTES = 19;

/**
 * A query's rows, each as its fields in PostgreSQL's binary form; none may be null. pg reads every other result as
 * text, where a `bytea` is twice its size in hexadecimal and is copied three times.
 */
export async function copyRows(pool: pg.Pool, select: string): Promise<Buffer[][]> {
  const rows: Buffer[][] = [];
  const client = await pool.connect();
  try {
    await new Promise((resolve, reject) => {
      const query = new pg.Query(`copy (${select}) to stdout (format binary)`).on('end', resolve).on('error', reject);
      let start = FILE_HEADER_BYTES;
      // Each row comes as one message, in a buffer that pg uses again.
      const handleCopyData = ({ chunk }: { chunk: Buffer }): void => {
        const fields = splitRow(Buffer.from(chunk.subarray(start)));
        if (fields.length > 0) rows.push(fields);
        start = 0;
      };
      client.query(Object.assign(query, { handleCopyData }));
    });
  } catch (error) {
    client.release(true);
    throw error;
  }
  client.release();
  return rows;
}

/** The trailer has a count of -1, and so no fields. */
function splitRow(row: Buffer): Buffer[] {
  const fields: Buffer[] = [];
  for (let left = row.readInt16BE(0), at = 2; left > 0; left--) {
    const end = at + 4 + row.readInt32BE(at);
    fields.push(row.subarray(at + 4, end));
    at = end;
  }
  return fields;
}
