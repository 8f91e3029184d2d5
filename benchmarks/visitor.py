"""A visitor without a browser. It sends Streamlit's own messages, and fetches the pictures that it is shown."""

import contextlib
import html
import http.client
import json
import re
import socket
import time
from collections.abc import Iterator
from http.cookies import SimpleCookie
from typing import Any
from urllib.parse import urlsplit

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.BidiComponent_pb2 import BidiComponent
from streamlit.proto.Delta_pb2 import Delta
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect
from websockets.typing import Subprotocol

_PATIENCE = 180  # seconds
_SETTLED = re.compile(r'data-settled="(.*?)"')
_MEDIA = re.compile(r"(?:files|media)/[\w.]+")
_DECODING = "is being decoded"  # "On a budget" says this until it has its verdict.
_BOUNDARY = "the-file-is-between-these-lines"


class Visitor:
    """Each action returns once the page has answered: with its verdict and pictures, or else by ending its run."""

    def __init__(self, url: str) -> None:
        self.verdict = ""  # of the latest action
        self.errors: list[str] = []
        self.captions: list[str] = []
        self.charts_at: float | None = None  # when the latest action's work was all done, if it drew a chart
        self._server = urlsplit(url).netloc
        self._cookies = SimpleCookie()
        self._query = ""
        self._session = ""
        self._file = ""  # the address of the latest download
        self._widgets: dict[str, tuple[str, str]] = {}  # by key: its id, and the fragment that it is in
        self._states: dict[str, WidgetState] = {}
        self._fetched: set[str] = set()
        self._settled: dict[str, Any] = {}  # what the page tells held_sliders.js
        self._is_running = self._has_chart = False
        self._request("GET", "/_stcore/health")
        self._held = contextlib.ExitStack()
        connection = connect(
            f"ws://{self._server}/_stcore/stream",
            subprotocols=[Subprotocol("streamlit"), Subprotocol(self._token)],
            additional_headers=self._headers,
            max_size=None,
            open_timeout=_PATIENCE,
            close_timeout=0.2,
            ping_interval=None,
            proxy=None,
        )
        self._socket = self._held.enter_context(connection)

    def close(self) -> None:
        self._held.close()

    def drop_out(self) -> None:
        """Leaves without a goodbye, as a phone does when it sleeps."""
        self._socket.socket.shutdown(socket.SHUT_RDWR)
        self.close()

    def open(self, query: str = "") -> None:
        self._query = query
        self._act()

    def slide(self, key: str, value: int) -> None:
        self._state(key).double_array_value.data.append(value)
        self._act(self._widgets[key][1])

    def fetch_tracks(self, names: list[str] | None, seconds: float) -> None:
        """Fetches the tracks of the named sliders, or else those that the server offers, for at most `seconds`."""
        deadline = time.monotonic() + seconds
        for name in (names or self._settled["ahead"]) if self._settled else []:
            for address in self._settled["sliders"][name]["track"]:
                left = deadline - time.monotonic()
                if address not in self._fetched and left > 0:
                    with contextlib.suppress(TimeoutError):
                        self._request("GET", f"/{address}", patience=left)
                        self._fetched.add(address)

    def upload(self, name: str, data: bytes) -> None:
        request = BackMsg()
        request.file_urls_request.file_names.append(name)
        request.file_urls_request.session_id = self._session
        self._socket.send(request.SerializeToString())
        answer = next(message for message in self._messages(_PATIENCE) if message.HasField("file_urls_response"))
        (urls,) = answer.file_urls_response.file_urls
        head = f'--{_BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        self._request("PUT", urls.upload_url, head.encode() + data + f"\r\n--{_BOUNDARY}--\r\n".encode())
        files = self._state("upload").file_uploader_state_value.uploaded_file_info
        files.add(name=name, size=len(data), file_id=urls.file_id, file_urls=urls)
        self._act()

    def download(self, label: str) -> bytes:
        messages = self._messages(_PATIENCE)
        while label not in self._widgets:
            next(messages)
        identity, fragment = self._widgets[label]
        before = self._file
        self._run(fragment, trigger=WidgetState(id=identity, trigger_value=True))
        while self._file == before:
            next(messages)
        return self._request("GET", f"/{self._file}")

    def look(self, seconds: float) -> None:
        """Do only what a browser does by itself."""
        with contextlib.suppress(TimeoutError):
            for _ in self._messages(seconds):
                pass

    def wait_for_charts(self) -> None:
        messages = self._messages(_PATIENCE)
        while self.charts_at is None:
            next(messages)

    def _state(self, key: str) -> WidgetState:
        messages = self._messages(_PATIENCE)
        while key not in self._widgets:  # the page may draw its sliders after its verdict
            next(messages)
        self._states[key] = WidgetState(id=self._widgets[key][0])
        return self._states[key]

    def _act(self, fragment: str = "") -> None:
        self._run(fragment)
        has_begun = False  # before that, the messages are those of an earlier run
        for message in self._messages(_PATIENCE):
            is_ours = fragment in (message.metadata.run.fragment_ids or [fragment])
            if message.HasField("new_session") and is_ours and not has_begun:
                has_begun = True
                self.verdict, self.captions, self.charts_at, self._has_chart = "", [], None, False
            if has_begun and (self.verdict or not self._is_running):
                return

    def _run(self, fragment: str, trigger: WidgetState | None = None) -> None:
        message = BackMsg()
        message.rerun_script.query_string = self._query
        message.rerun_script.fragment_id = fragment
        message.rerun_script.widget_states.widgets.extend(self._states.values())
        message.rerun_script.widget_states.widgets.extend([trigger] if trigger else [])
        self._is_running = True
        self._socket.send(message.SerializeToString())

    def _messages(self, seconds: float) -> Iterator[ForwardMsg]:
        """Yields each of the server's messages after acting on it. Raises TimeoutError after `seconds`."""
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            message = ForwardMsg.FromString(self._socket.recv(left, decode=False))
            self._take(message)
            yield message
        raise TimeoutError(f"the page has not answered in {seconds} s")

    def _take(self, message: ForwardMsg) -> None:
        kind = message.WhichOneof("type")
        if kind == "new_session":
            self._session = message.new_session.initialize.session_id
            self._is_running = True
        elif kind == "delta":
            self._take_delta(message.delta)
        elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            self._is_running = False
            if self._has_chart:
                self.charts_at = self.charts_at or time.perf_counter()

    def _take_delta(self, delta: Delta) -> None:
        element = delta.new_element
        kind = element.WhichOneof("type")
        if kind in ("slider", "file_uploader"):
            identity = getattr(element, kind).id
            self._widgets[identity.rpartition("-")[2]] = (identity, delta.fragment_id)
        elif kind == "button":
            self._widgets[element.button.label] = (element.button.id, delta.fragment_id)
        elif kind == "imgs":
            self._fetch([image.url for image in element.imgs.imgs])
        elif kind == "html" and (settled := _SETTLED.search(element.html.body)):
            self._settled = json.loads(html.unescape(settled[1]))
        elif kind == "exception" or element.alert.format == Alert.ERROR:
            self.verdict = element.alert.body or "an exception"
            self.errors.append(self.verdict)
        elif kind == "alert" and "hourglass" not in element.alert.icon and _DECODING not in element.alert.body:
            self.verdict = element.alert.body
        elif kind == "markdown":
            self.captions.append(element.markdown.body)
        elif kind == "vega_lite_chart":
            self._has_chart = True
        elif kind == "bidi_component":
            self._take_component(element.bidi_component)

    def _take_component(self, component: BidiComponent) -> None:
        text = component.json or component.mixed.json
        if component.component_name == "download":
            (self._file,) = _MEDIA.findall(text)
        else:
            self._fetch(_MEDIA.findall(text))

    def _fetch(self, addresses: list[str]) -> None:
        for address in set(addresses) - self._fetched:
            self._fetched.add(address)
            self._request("GET", "/" + address.lstrip("/"))

    @property
    def _token(self) -> str:
        return self._cookies["_streamlit_xsrf"].value

    @property
    def _headers(self) -> dict[str, str]:
        return {"Cookie": "; ".join(f"{name}={cookie.value}" for name, cookie in self._cookies.items())}

    def _request(self, method: str, path: str, form: bytes | None = None, patience: float = _PATIENCE) -> bytes:
        headers = self._headers
        if form:
            headers |= {"X-Xsrftoken": self._token, "Content-Type": f"multipart/form-data; boundary={_BOUNDARY}"}
        with contextlib.closing(http.client.HTTPConnection(self._server, timeout=patience)) as connection:
            connection.request(method, path, form, headers)
            response = connection.getresponse()
            body = response.read()
        for cookie in response.headers.get_all("Set-Cookie", []):
            self._cookies.load(cookie)
        if form and response.status >= 400:  # a picture may be gone if the page has moved on
            raise RuntimeError(f"the server has refused the upload: {response.status} {body.decode()}")
        return body
