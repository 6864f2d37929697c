import { ZipArchive } from "@borgar/zip";
import { Unzip, UnzipInflate } from "fflate";
import { badInput } from "../../../refusal";
import { MOST_BYTES, tooLarge } from "../limits";

/** Deflate grows a thousandfold at most, so one piece cannot pass the limit by much. */
const PIECE_BYTES = 8192;

export const damaged = (file: string): Error =>
  badInput(`"${file}" is damaged, or is not an Excel workbook. If Excel opens it, save it again there as .xlsx.`);

/** Counts what an archive really unpacks to, since its list of sizes may be wrong. */
function isTooLarge(bytes: Uint8Array): boolean {
  let total = 0;
  const unzip = new Unzip((part) => {
    part.ondata = (_error, piece) => (total += piece?.length ?? 0);
    part.start();
  });
  unzip.register(UnzipInflate);
  for (let start = 0; start < bytes.length && total <= MOST_BYTES; start += PIECE_BYTES)
    unzip.push(bytes.subarray(start, start + PIECE_BYTES), start + PIECE_BYTES >= bytes.length);
  return total > MOST_BYTES;
}

/** Refuses an archive that is damaged or too large. Gives the text of the parts whose paths match. */
export async function checkArchive(file: string, bytes: Uint8Array<ArrayBuffer>, wanted: RegExp): Promise<string[]> {
  // The mark of the container that both .xls and encrypted workbooks use.
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf)
    throw badInput(
      `"${file}" is an old .xls workbook, or has a password. In Excel, save it as .xlsx with no password.`,
    );
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b)
    throw badInput(`"${file}" is not an Excel workbook. The preview opens .xlsx, .csv and .tsv files.`);
  const texts: string[] = [];
  try {
    const archive = Object.assign(new ZipArchive(bytes.buffer), { checkCrc: true });
    const listed = archive.files.reduce((sum, name) => sum + archive.info(name)!.size, 0);
    if (listed <= MOST_BYTES && !isTooLarge(bytes)) {
      // Reading checks each part's sum, without which a changed byte could pass as another number.
      for (const name of archive.files) {
        const part = await archive.read(name);
        if (wanted.test(name)) texts.push(new TextDecoder().decode(part));
      }
      return texts;
    }
  } catch {
    throw damaged(file);
  }
  throw tooLarge(file, "unpacks to");
}
