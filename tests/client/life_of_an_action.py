"""Takes F4237 from import to statement through a generated client, and prints the statement.

Usage: life_of_an_action.py URL TOKEN, with the package `exdate_client` on the path.
"""

import json
import sys
from datetime import date
from pathlib import Path
from typing import TypeVar

from exdate_client import AuthenticatedClient, models
from exdate_client.api.default import (
    actions,
    actions_id_apply,
    actions_id_preview,
    actions_id_statement,
    closes,
    import_contracts,
    import_positions,
    list_positions,
)
from exdate_client.types import File

EXAMPLES = Path(__file__).parents[2] / "examples"
Answer = TypeVar("Answer")


def done(answer: Answer | models.Problem | None) -> Answer:
    assert answer is not None and not isinstance(answer, models.Problem), answer
    return answer


def enter(client: AuthenticatedClient) -> None:
    with (EXAMPLES / "contracts.csv").open("rb") as file:
        upload = models.ImportContractsFilesBody(file=File(file, "contracts.csv"))
        done(import_contracts.sync(client=client, body=upload))
    opening = models.ImportPositionsJsonBody(file=(EXAMPLES / "positions.csv").read_text(), date=date(2010, 4, 8))
    done(import_positions.sync(client=client, body=opening))
    kind = models.GivenTermsKind.CAPITAL_REDUCTION
    terms = models.GivenTerms(id="F4237", share="ADH", kind=kind, ex_date=date(2010, 4, 12), amount="13.5c")
    done(actions.sync(client=client, body=models.ActionsJsonBody(terms=terms)))


def run(client: AuthenticatedClient) -> None:
    refusal = actions_id_apply.sync("F4237", client=client)
    assert isinstance(refusal, models.Problem) and refusal.name == "close_missing", refusal
    close = models.ClosesJsonBody.from_dict({**refusal.remedies[0].fields.to_dict(), "price": "6.10"})
    done(closes.sync(client=client, body=close))

    preview = done(actions_id_preview.sync("F4237", client=client))
    applied = done(actions_id_apply.sync("F4237", client=client, body=models.ActionsIdApplyJsonBody(digest=preview.digest)))
    assert [series.to_dict() for series in applied.series] == [series.to_dict() for series in preview.series]

    page = done(list_positions.sync(client=client, share="ADH", member="M2"))
    assert [position.quantity for position in page.items] == [-874], page


def main(url: str, token: str) -> None:
    client = AuthenticatedClient(url, token, httpx_args={"trust_env": False})
    enter(client)
    run(client)
    print(json.dumps(done(actions_id_statement.sync("F4237", client=client)).to_dict()))


if __name__ == "__main__":
    main(*sys.argv[1:])
