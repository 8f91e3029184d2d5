"""Files that components fetch by themselves."""

import base64

from erasure2d.ui.serving.media import address_of


def test_a_picture_travels_in_its_address_if_its_visitor_is_unknown():
    kind, _, data = address_of(b"a PNG", "here").partition(",")
    assert (kind, base64.b64decode(data)) == ("data:image/png;base64", b"a PNG")
