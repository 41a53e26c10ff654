"""The stage as a video that plays anywhere: H.264 pictures with AAC sound."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from heapq import merge
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np
from PIL import Image

from spinner.base.diagnostics import error
from spinner.timeline.timeline import Timeline
from spinner.views.options import RenderContext, Selection, Window
from spinner.views.sizes import expect_size
from spinner.views.sound import RATE
from spinner.views.sound.mixer import render
from spinner.views.sound.pyav import HOW_TO_INSTALL, has_pyav
from spinner.views.stage import stage_window
from spinner.views.stage.frames import Layout, Painter
from spinner.views.stage.wheels import COLOURS

if TYPE_CHECKING:
    from av.container import OutputContainer

_WIDTH, _HEIGHT, _MARGIN = 1280, 720, 24
_FRAME_RATE = 30
_SOUND_BITS = 192_000
_SOUND_PORTION = 4096
_X264 = {
    "preset": "veryfast",
    "crf": "23",
    "x264-params": "colorprim=bt709:transfer=bt709:colormatrix=bt709:keyint=120:bframes=0",
}
#: What six turning discs take in a second, and the most that their index does.
_BYTES_PER_SECOND = 200_000
_INDEX_BYTES_PER_SECOND = 2_500

# The colours as video has them, by the formulas of ITU-R BT.709.
_LUMA = COLOURS @ (0.2126, 0.7152, 0.0722)
_Y, _U, _V = (
    (offset + part / 255).round().astype(np.uint8).tolist()
    for offset, part in [
        (16, 219 * _LUMA),
        (128, 224 * (COLOURS[:, 2] - _LUMA) / 1.8556),
        (128, 224 * (COLOURS[:, 0] - _LUMA) / 1.5748),
    ]
)

#: Seconds into the video, and the packets that the encoder gave out at that point.
_Encoded = tuple[float, list[Any]]


def write(
    file: BinaryIO, ending: str, timeline: Timeline, selection: Selection, context: RenderContext
) -> None:
    if not has_pyav():
        message = "cannot make a video without the package PyAV"
        raise error("E601", message, hint=HOW_TO_INSTALL)
    window = stage_window(timeline, selection, context)
    seconds = window.length / 1000
    expect_size(file, seconds * _BYTES_PER_SECOND, context)
    with _container(file, ending, seconds) as container:
        tracks = [_pictures(container, timeline, window)]
        if not selection.is_muted:
            # The stage has room for only so many discs, but all are heard.
            heard = window._replace(discs=selection.discs or timeline.discs)
            silently = context._replace(progress=lambda done: None)
            tracks.append(_sound(container, timeline, heard, silently))
        for time, packets in merge(*tracks, key=lambda each: each[0]):
            container.mux(packets)
            context.progress(min(time / seconds, 1))


@contextmanager
def _container(file: BinaryIO, ending: str, seconds: float) -> Iterator["OutputContainer"]:
    import av

    # With its index at the front, a video plays while it loads. Keeping room for it there saves
    # moving the whole file at the end, which could not be interrupted.
    options = {"moov_size": str(round(8192 + seconds * _INDEX_BYTES_PER_SECOND))}
    try:
        # By name: given a Python file, PyAV writes from C callbacks, which swallow interrupts.
        container = av.open(f"file:{file.name}", "w", ending[1:], container_options=options)
        try:
            yield container
        except BaseException:
            with suppress(av.FFmpegError):
                container.close()
            raise
        container.close()
    except av.FFmpegError as cause:
        raise OSError(cause.errno, cause.strerror) from None


def _pictures(
    container: "OutputContainer", timeline: Timeline, window: Window
) -> Iterator[_Encoded]:
    import av

    stream = container.add_stream("libx264", _FRAME_RATE, _X264)
    codec = stream.codec_context
    codec.width, codec.height, codec.pix_fmt = _WIDTH, _HEIGHT, "yuv420p"
    codec.thread_type = "FRAME"
    painter = Painter(timeline, window, _layout(len(window.discs)))
    count = math.ceil(window.length * _FRAME_RATE / 1000)
    for index, image in enumerate(painter.frames(window.start, 1000 / _FRAME_RATE, count)):
        frame = av.VideoFrame.from_ndarray(_planes(image), "yuv420p")
        frame.pts, frame.time_base = index, Fraction(1, _FRAME_RATE)
        yield index / _FRAME_RATE, stream.encode(frame)
    yield count / _FRAME_RATE, stream.encode(None)


def _sound(
    container: "OutputContainer", timeline: Timeline, window: Window, context: RenderContext
) -> Iterator[_Encoded]:
    import av

    stream = container.add_stream("aac", RATE, {"aac_coder": "fast"})
    stream.codec_context.layout, stream.codec_context.bit_rate = "stereo", _SOUND_BITS
    done = 0
    for block in render(timeline, window, context):
        for first in range(0, len(block), _SOUND_PORTION):
            portion = np.ascontiguousarray(block[first : first + _SOUND_PORTION].T)
            frame = av.AudioFrame.from_ndarray(portion, "fltp", "stereo")
            frame.pts, frame.time_base, frame.sample_rate = done, Fraction(1, RATE), RATE
            yield done / RATE, stream.encode(frame)
            done += frame.samples
    yield done / RATE, stream.encode(None)


def _layout(count: int) -> Layout:
    """Return the grid in which the discs are largest."""
    text = 20 if count <= 12 else 12
    width, height = _WIDTH - 2 * _MARGIN, _HEIGHT - 2 * _MARGIN

    def pitch(columns: int) -> int:
        return min(width // columns, height // math.ceil(max(count, 1) / columns) - 2 * text)

    columns = max(range(1, count + 1), key=pitch, default=1)
    return Layout(_WIDTH, _HEIGHT, columns, pitch(columns), text, glows=True)


def _planes(image: Image.Image) -> np.typing.NDArray[np.uint8]:
    """Return the brightness, and below it the two colour planes at half the resolution."""
    half = image.reduce(2)
    planes = image.point(_Y), half.point(_U), half.point(_V)
    data = b"".join(plane.tobytes() for plane in planes)
    return np.frombuffer(data, np.uint8).reshape(-1, _WIDTH)
