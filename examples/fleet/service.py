"""A Python service on the official SDK. It sends everything, and the Collector applies the policy."""

import logging

from opentelemetry.exporter.otlp.proto.http._log_exporter import OTLPLogExporter
from opentelemetry.instrumentation.logging.handler import LoggingHandler
from opentelemetry.sdk._logs import LoggerProvider
from opentelemetry.sdk._logs.export import BatchLogRecordProcessor
from opentelemetry.sdk.resources import Resource

provider = LoggerProvider(resource=Resource.create({"service.name": "python"}))
provider.add_log_record_processor(BatchLogRecordProcessor(OTLPLogExporter()))

AUDIT = 25
logging.addLevelName(AUDIT, "AUDIT")
log = logging.getLogger("shop")
log.setLevel(logging.DEBUG)
log.addHandler(LoggingHandler(logger_provider=provider))

log.debug("cart loaded")
log.getChild("db").debug("query planned")
log.getChild("health").info("probe answered")
log.info("order placed")
log.log(AUDIT, "role changed")
log.warning("low stock")
log.error("payment refused")
log.critical("out of memory")

provider.shutdown()
