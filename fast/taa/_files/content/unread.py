"""Recognises formats that we do not read by their first bytes, so that the error can name them."""

import re

UNPACK = "Unpack it, and pass what it holds."
_EXPORT = "Export the table as CSV or Parquet, or load it and pass the frame to taa.Corpus."
EXTRACT = "Extract its text first, and pass that."
# Without these, such files would be blamed on their encoding.
_UNREAD = {
    rb"%PDF": f"a PDF file. {EXTRACT}",
    rb"\{\\rtf": f"an RTF document. {EXTRACT}",
    rb"7z\xbc\xaf\x27\x1c": f"a 7-Zip archive. {UNPACK}",
    rb"Rar!\x1a\x07": f"a RAR archive. {UNPACK}",
    rb"\x04\x22\x4d\x18": f"compressed with LZ4. {UNPACK}",
    rb"LZIP\x01": f"compressed with lzip. {UNPACK}",
    rb"\x1f\x9d": f"compressed with Unix compress. {UNPACK}",
    rb"\x78[\x01\x9c\xda].*[\x00-\x08]": f"compressed with zlib. {UNPACK}",
    rb"\xff\x06\x00\x00sNaPpY": f"compressed with Snappy. {UNPACK}",
    rb"ARROW1\x00|FEA1\x00": f"an Arrow or Feather file. {_EXPORT}",
    rb"Obj\x01": f"an Avro file. {_EXPORT}",
    rb"\x89HDF": f"an HDF5 file. {_EXPORT}",
    rb"\x80[\x02-\x05]": f"a Python pickle. {_EXPORT}",
    rb"SQLite format 3\x00|.{8}DUCK.\x00": f"a database. {_EXPORT}",
    rb"\$FL[23]@": f"an SPSS file. {_EXPORT}",
    rb"<stata_dta>": f"a Stata file. {_EXPORT}",
    rb"RD[XA][23]\n|X\n\x00\x00\x00[\x02\x03]": f"an R data file. {_EXPORT}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": f"an image. {EXTRACT}",
}


def unread_kind(head: bytes) -> str | None:
    """The name of the format, with advice, if these first bytes are of one that we do not read."""
    return next((kind for magic, kind in _UNREAD.items() if re.match(magic, head, re.DOTALL)), None)
