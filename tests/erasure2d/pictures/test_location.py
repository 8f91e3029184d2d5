"""A location is found wherever a picture's format keeps it, and nowhere else."""

import io
import struct

import numpy as np
import pillow_heif
import pytest
from PIL import Image, PngImagePlugin
from PIL.ExifTags import GPS, IFD, Base
from PIL.TiffImagePlugin import IFDRational

from erasure2d.pictures.location import holds_location
from erasure2d.pictures.samples import SAMPLES
from tests.reference import PICTURES

IMAGE = Image.new("RGB", (16, 16), "teal")
PLACE = {GPS.GPSLatitudeRef: "N", GPS.GPSLatitude: (48.0, 8.0, 12.5), GPS.GPSLongitude: (11.0, 34.0, 31.5)}
FORMATS = ["JPEG", "PNG", "WEBP", "TIFF", "AVIF", "HEIF"]


def exif_with(gps, endian=">"):
    exif = Image.Exif()
    exif.endian = endian
    exif[Base.Make] = "A camera of ours"
    exif[IFD.GPSInfo] = gps
    return exif.tobytes()


def xmp_with(attributes="", elements=""):
    return (
        '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        f"<rdf:Description {attributes}>{elements}</rdf:Description></rdf:RDF></x:xmpmeta>"
    ).encode()


def saved(kind, **options):
    file = io.BytesIO()
    if kind == "HEIF":
        pillow_heif.from_pillow(IMAGE).save(file, **options)
    else:
        IMAGE.save(file, kind, **options)
    return file.getvalue()


def png_with(key, text, add=PngImagePlugin.PngInfo.add_itxt):
    texts = PngImagePlugin.PngInfo()
    add(texts, key, text, zip=True)
    return saved("PNG", pnginfo=texts)


@pytest.mark.parametrize("kind", FORMATS)
def test_exif_in_every_format(kind):
    assert holds_location(saved(kind, exif=exif_with(PLACE)))
    assert not holds_location(saved(kind, exif=exif_with({GPS.GPSVersionID: b"\2\3\0\0"})))


@pytest.mark.parametrize("kind", FORMATS)
def test_xmp_in_every_format(kind):
    def file_with(xmp):
        if kind == "PNG":
            return png_with("XML:com.adobe.xmp", xmp.decode())
        return saved(kind, tiffinfo={700: xmp}) if kind == "TIFF" else saved(kind, xmp=xmp)

    assert holds_location(file_with(xmp_with('exif:GPSLatitude="48,8.2N"')))
    assert not holds_location(file_with(xmp_with('xmp:Rating="5"')))


@pytest.mark.parametrize(
    ("xmp", "is_location"),
    [
        (xmp_with(elements="<exif:GPSLongitude>0,0.5E</exif:GPSLongitude>"), True),
        (xmp_with("drone-dji:GpsLatitude='-33.9'"), True),
        (xmp_with('photoshop:City="Munich"'), True),
        (xmp_with(elements="<Iptc4xmpCore:Location>Our street</Iptc4xmpCore:Location>"), True),
        (xmp_with('exif:GPSLatitude="0,0.0N" exif:GPSLongitude="" photoshop:City=""'), False),
        (xmp_with(elements="<photoshop:City></photoshop:City>\n <exif:GPSLatitude/>"), False),
    ],
)
def test_the_ways_of_writing_xmp(xmp, is_location):
    assert holds_location(saved("JPEG", xmp=xmp)) == is_location


@pytest.mark.parametrize("nothing", [IFDRational(0, 1), IFDRational(0, 0)])
def test_a_camera_without_a_fix_tells_no_location(nothing):
    assert not holds_location(saved("JPEG", exif=exif_with({GPS.GPSLatitude: (nothing,) * 3})))


@pytest.mark.parametrize("profile", [exif_with(PLACE), xmp_with('exif:GPSLatitude="48,8.2N"')], ids=["exif", "xmp"])
def test_the_hexadecimal_profiles_of_imagemagick(profile):
    text = f"\nprofile\n{len(profile):8}\n" + profile.hex("\n", -36)
    assert holds_location(png_with("Raw profile type APP1", text, PngImagePlugin.PngInfo.add_text))


@pytest.mark.parametrize("start", [b"II*\0", b"MM\0*", b"IIRO", b"IIRS", b"MMOR", b"IIU\0"])
def test_raw_files_that_are_a_tiff_without_a_picture(start):
    tiff = exif_with(PLACE, "<" if start.startswith(b"II") else ">").removeprefix(b"Exif\0\0")
    assert holds_location(start + tiff[4:])


def test_raw_files_of_fujifilm_and_canon():
    assert holds_location(b"FUJIFILMCCD-RAW ".ljust(148, b"\0") + saved("JPEG", exif=exif_with(PLACE)))
    gps = struct.pack("<4sIHHHIII6I", b"II*\0", 8, 1, GPS.GPSLatitude, 5, 3, 26, 0, 48, 1, 8, 1, 12, 1)
    assert holds_location(b"\0\0\0\x0cftypcrx \0\0\0\x3aCMT4" + gps)
    assert not holds_location(b"\0\0\0\x0cftypcrx \0\0\0\x3aCMT3" + gps)


@pytest.mark.parametrize("big_tiff", [False, True])
def test_a_later_page_of_a_tiff(big_tiff):
    data = saved("TIFF", exif=exif_with(PLACE), big_tiff=big_tiff)
    offset, place = ("<Q", slice(8, 16)) if big_tiff else ("<I", slice(4, 8))
    empty_page = bytes(8 if big_tiff else 2) + data[place]
    assert holds_location(data[: place.start] + struct.pack(offset, len(data)) + data[place.stop :] + empty_page)


def test_a_damaged_tag_or_a_cut_picture_hides_no_location():
    exif = bytearray(exif_with(PLACE))
    offset_of_make = 6 + 8 + 2 + 8
    exif[offset_of_make : offset_of_make + 4] = b"\x7f\xff\xff\xff"
    assert holds_location(saved("JPEG", exif=bytes(exif)))
    assert holds_location(saved("JPEG", exif=exif_with(PLACE))[:300])


def test_other_files_hold_none():
    paths = [*PICTURES.glob("*.*"), *(sample.path for sample in SAMPLES.values())]
    assert [path.name for path in paths if holds_location(path.read_bytes())] == []
    noise = np.random.default_rng(0).bytes(5000)
    page_that_follows_itself = b"II*\0\x08\0\0\0\0\0\x08\0\0\0"
    endless = b"II+\0\x08\0\0\0" + struct.pack("<QQ", 16, 2**60)
    for data in (b"II*\0", b"MM\0*" + noise, b"II*\0\x08\0\0\0" + noise, page_that_follows_itself, endless):
        assert not holds_location(data)
