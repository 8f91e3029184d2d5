"""The sample pictures: photographs bundled with scikit-image, and our test chart."""

from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from erasure2d.resources import TEST_CHART

from .intake import load_picture
from .picture import Picture, PictureError


class Sample(NamedTuple):
    title: str
    credit: str
    path: Path


def _bundled(title: str, credit: str, file: str) -> Sample:
    return Sample(title, f"{credit}, via scikit-image.", Path(str(files("skimage") / "data" / file)))


SAMPLES = {
    "astronaut": _bundled("Astronaut", "Eileen Collins, by NASA. Public domain", "astronaut.png"),
    "cat": _bundled("Cat", "Chelsea the cat, by Stefan van der Walt. CC0", "chelsea.png"),
    "coffee": _bundled("Coffee", "By Rachel Michetti. CC0", "coffee.png"),
    "rocket": _bundled("Rocket", "Falcon 9 with DSCOVR, by SpaceX. Public domain", "rocket.jpg"),
    "camera": _bundled("Cameraman (grey)", "By Lav Varshney. CC0", "camera.png"),
    "chart": Sample("Test chart", "The erasure2d test chart.", TEST_CHART),
}


def sample_picture(name: str = "astronaut") -> Picture:
    """A picture that comes with the package. Nothing is downloaded.

    Parameters
    ----------
    name : {"astronaut", "cat", "coffee", "rocket", "camera", "chart"}
        "chart" is our test chart. The others are photographs that scikit-image bundles.

    Returns
    -------
    Picture
        uint8 (height, width, 3), or (height, width) for the grey "camera". No side is above 640 pixels.

    Raises
    ------
    PictureError
        If there is no sample of that name.

    Examples
    --------
    >>> sample_picture("cat").shape
    (300, 451, 3)
    """
    if name not in SAMPLES:
        raise PictureError(f"there is no sample {name!r}; choose one of {', '.join(SAMPLES)}")
    return load_picture(SAMPLES[name].path)
