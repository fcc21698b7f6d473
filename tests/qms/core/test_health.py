from django.db import OperationalError, connection


def test_the_probe_says_when_the_database_is_down(db, client):
    def refuse(*_query):
        raise OperationalError

    with connection.execute_wrapper(refuse):
        response = client.get("/healthz")
    assert (response.status_code, response.json()) == (503, {"status": "database_unavailable"})
