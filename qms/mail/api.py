from qms.core.actors import ADMIN
from qms.core.api.filters import by_choice
from qms.core.api.inputs import ModelInput
from qms.core.api.operations import writes
from qms.core.api.outputs import Link, ModelOutput
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.mail import services
from qms.mail.models import Message


class MessageSerializer(ModelOutput):
    url = Link("messages-detail")

    class Meta:
        model = Message
        fields = ("id", "url", "address", "subject", "body", "status", "attempts", "error", "created_at", "sent_at")


class NewTestMessage(ModelInput):
    class Meta:
        model = Message
        fields = ("address",)


class Messages(Collection):
    """The mail that the service has written. Links are left out, since some of them let their holder in."""

    model = Message
    serializer_class = MessageSerializer
    readers = ADMIN
    filters = {"status": by_choice("status", Message.Status.choices)}

    @writes(ADMIN, NewTestMessage, status=201)
    def create(self, address: str) -> Message:
        """Send a test message."""
        return services.send_test_message(actor=self.actor, address=address)

    @writes(ADMIN)
    def retry(self, message: Message) -> Message:
        """Try an unsent message again without waiting."""
        return services.send_now(actor=self.actor, message=message)


ROUTES = [Route("messages", Messages)]
