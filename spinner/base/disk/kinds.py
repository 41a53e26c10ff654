"""Tells what a file holds, by its ending or its content, so that nothing precious is replaced."""

import re
from pathlib import Path

from spinner.base.disk.files import decode

SCRIPT = "SPINscript"
PROGRAM = "a SPINNER program"
HASKELL = "a Haskell program"
NOTEBOOK = "a notebook"
_OTHER_PROGRAM = "a program"

_PROGRAM_ENDINGS = {
    PROGRAM: ".spinner",
    HASKELL: ".hs",
    NOTEBOOK: ".ipynb",
    _OTHER_PROGRAM: ".emp .vs .twente .spril .py .js .c .cpp .java .sh .pd .maxpat .scd",
}
#: Whoever sees one of these expects that format, and not the text of a script or a program.
_WELL_KNOWN_ENDINGS = {
    "sound": ".wav .wave .bwf .rf64 .w64 .aif .aiff .aifc .flac .ogg .oga .opus .spx .mp3 .mp2 "
    ".m4a .m4b .m4r .aac .alac .ac3 .amr .ape .au .snd .caf .mka .weba .wma .wv .mid .midi",
    "video": ".mp4 .m4v .mov .qt .mkv .webm .avi .wmv .flv .mpg .mpeg .mts .m2ts .ogv .3gp .3g2",
    "a picture": ".png .apng .svg .svgz .gif .jpg .jpeg .jxl .webp .avif .heic .heif .bmp .tif "
    ".tiff .ico .psd .xcf .eps .ps",
    "a document": ".pdf .html .htm .xhtml .csv .tsv .doc .docx .odt .rtf .pages .xls .xlsx .ods "
    ".numbers .ppt .pptx .odp .key .epub .md .tex .ipynb",
    "an archive": ".zip .gz .tgz .tar .7z .rar",
}
_MEDIA_SIGNATURE = (
    rb"(?s)RIFF|RF64|FORM....AIF|fLaC|OggS|ID3[\x00-\x04]|caff\x00|....ftyp|\x1aE\xdf\xa3"
    rb"|\x89PNG|GIF8[79]a|\xff\xd8\xff|%PDF-|PK\x03\x04"
)
#: How the text files begin that an export makes: SPINscript, a page or a plot, and a table.
_EXPORTED_TEXT = r"\s*(?:[-+]?[0-9.]+\s*,|<[!?a-z]|\w+,\w|time_ms\b)"
_NOTEBOOK_TEXT = r'(?s)\s*\{\s*(?=").*"(?:cells|worksheets|nbformat)"\s*:'
#: How a line of each kind of program may begin. SPINNER's is last, as the others have calls too.
_PROGRAM_LINES = {
    HASKELL: r"import +Sprockell|module +[A-Z][\w.]* +where",
    _OTHER_PROGRAM: r"#!/|%%\w|entity\s+\w+[^\n;]{0,200}\s*\{|@Threaded|class\s+\w+\s*\{"
    r"|funct\s+\w+\s*\(|var\s+(?:decimal|boolean)\s|(?:fw|bw|lf|rt|pu|pd|forward|backward|left|"
    r"right|penup|pendown|echo)\b[^\n;]{0,80};|[\[,] *(?:Load|Compute|Jump|Branch|EndProg)\b",
    PROGRAM: r"(?:void|double|boolean)\s+(?:func\s|\w+\s*[;,\[:])|\w+(?:\[.{0,80}\])? *:="
    r"|(?:if|while|for) *\(|\w+ *\([^;]{0,500}\)\s*;|\w+\(.{0,500}\) *$",
}
_HEAD_BYTES = 100_000


def promised_by(path: Path) -> str:
    """Return what a well-known ending promises, such as "sound", or "" for any other ending."""
    return _by_ending(path, _WELL_KNOWN_ENDINGS)


def program_in(path: Path) -> str:
    """Return the kind of program or notebook that a file holds, or "" if it holds none."""
    head = _head(path)
    text = decode(head)[0].lstrip("\ufeff").replace("\r", "\n")
    if not text or re.match(_EXPORTED_TEXT, text):
        return ""
    if named := _by_ending(path, _PROGRAM_ENDINGS):
        return named
    if "\0" in text or re.match(_MEDIA_SIGNATURE, head):
        return ""
    if re.match(_NOTEBOOK_TEXT, text):
        return NOTEBOOK
    code = re.sub(r"(?s)//[^\n]*|/\*.*?(?:\*/|\Z)", "", text)
    lines = _PROGRAM_LINES.items()
    return next((kind for kind, line in lines if re.search(rf"(?m)^[ \t{{]*(?:{line})", code)), "")


def holds_media(path: Path) -> bool:
    """Say whether a file is a recording, a picture or a document, whatever its name."""
    return bool(re.match(_MEDIA_SIGNATURE, _head(path)))


def _by_ending(path: Path, table: dict[str, str]) -> str:
    ending = path.suffix.lower().strip()
    return next((kind for kind, endings in table.items() if ending in endings.split()), "")


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES)
