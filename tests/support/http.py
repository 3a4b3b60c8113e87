import json
from urllib.error import HTTPError
from urllib.request import Request, urlopen


def call(address, token, path, body=None, **headers):
    """The status and JSON of one request to the API of a server that the test started."""
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"} | headers
    request = Request(
        f"{address}/api/v1/{path}", None if body is None else json.dumps(body).encode(), headers
    )
    try:
        with urlopen(request, timeout=120) as answer:
            return answer.status, json.load(answer)
    except HTTPError as error:
        return error.code, json.load(error)
