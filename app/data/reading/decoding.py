"""Bytes to text. Afterwards every line ends in a line feed and there is no NUL."""

import codecs
import re
from itertools import islice

from app.data.reading.formats import refuse
from app.data.reading.options import Context, quoted
from app.errors import BadValue

ENCODINGS = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1258": "Vietnamese (Windows-1258)",
    "cp874": "Thai (Windows-874)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Simplified Chinese (GB 18030)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean (Windows-949)",
    "mac-roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "utf-8": "Unicode (UTF-8)",
}

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE = 65_536
_CONTROLS = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
# Other code pages, read as Western, give runs of accents, or signs inside words.
_NOT_WESTERN = re.compile(
    "[¡-ÿ]{4}|[‚ƒ„†‡ˆ‰‹›ŒŠŽ]{2}|[‚ƒ‹][^ -~]|\ufffd"
    "|[A-Za-z][ƒ„†‡ˆ‰‹›˜¡-¦¨¬¯¶¸¹³¼-¿÷][a-z]|[ƒ†‡ˆ˜¥¦¨¬¯¸][A-Za-zÀ-ÿ]|[a-z][ŠŽŒŸ]"
)


def storable(text: str) -> str:
    """The text without NUL and lone surrogates, which databases and UTF-8 cannot hold."""
    return _UNSTORABLE.sub("\ufffd", text)


def decode(content: bytes, context: Context) -> str:
    text = _characters(content, context).lstrip("\ufeff").rstrip("\0\x1a")
    start = text[:_SAMPLE]
    if len(_CONTROLS.findall(start)) > max(1, len(start) // 50):
        refuse(context.name, "a binary file")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\n" not in text:
        text = text.replace("\u2028", "\n").replace("\x85", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        context.notes.append(f"NUL characters, the first on line {line}, were replaced by \ufffd.")
        text = text.replace("\0", "\ufffd")
    return text if text.endswith("\n") else text + "\n"


def _characters(content: bytes, context: Context) -> str:
    given = _known(context.options.encoding)
    if wide := _wide_encoding(content):
        return _decoded(content, wide, context)
    content = content.removeprefix(codecs.BOM_UTF8)
    if given is None:
        try:
            return content.decode()
        except UnicodeDecodeError:
            pass
    encoding = given or _guess(content)
    context.notes.append(f"The text was read as {ENCODINGS[encoding]}.")
    context.ask("encoding", "Text encoding", encoding, ENCODINGS)
    return _decoded(content, encoding, context)


def _known(encoding: str | None) -> str | None:
    if encoding is None:
        return None
    try:
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        name = ""
    name = {"iso8859-1": "cp1252", "shift_jis": "cp932"}.get(name, name)
    if name not in ENCODINGS:
        known = ", ".join(ENCODINGS)
        raise BadValue(f"The encoding {quoted(storable(encoding))} is not one of {known}.")
    return name


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, the digits give UTF-16 away: every other byte is zero.
    start = content[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 6, 10 * min(even, odd), 1):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decoded(content: bytes, encoding: str, context: Context) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode(encoding, "replace")
    line = text.count("\n", 0, text.find("\ufffd")) + 1
    context.notes.append(f"Unreadable characters, the first on line {line}, are shown as \ufffd.")
    return text


def _guess(content: bytes) -> str:
    """Western European unless that gives nonsense: a few names are too little for statistics."""
    words = re.finditer(rb"[\x80-\xff][@-~\x80-\xff ]{0,60}", content)
    sample = b"\n".join(
        content[max(0, word.start() - 1) : word.end()] for word in islice(words, 500)
    )
    as_utf8 = sample.decode(errors="replace")
    damaged = as_utf8.count("\ufffd")
    if sum(character > "\x7f" for character in as_utf8) >= 3 * damaged:
        return "utf-8"
    western = sample.decode("cp1252", "replace")
    if len(_NOT_WESTERN.findall(western)) * 20 <= sample.count(b"\n"):
        return "cp1252"

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[name.replace("-", "_") for name in ENCODINGS]).best()
    name = codecs.lookup(best.encoding).name if best else ""
    return name if name in ENCODINGS else "cp1252"
