from django.utils.deprecation import MiddlewareMixin


class AccessMiddleware(MiddlewareMixin):
    pass
