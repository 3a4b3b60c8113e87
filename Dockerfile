FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/icap-ledger \
    && /opt/icap-ledger/bin/pip install --no-cache-dir --constraint requirements.txt .

FROM python:3.11-slim
COPY --from=build /opt/icap-ledger /opt/icap-ledger
RUN useradd --system ledger && install -d -o ledger -m 700 /data
ENV PATH=/opt/icap-ledger/bin:$PATH HOME=/data ICAP_LEDGER_HOME=/data
USER ledger
VOLUME /data
EXPOSE 8000
CMD ["gunicorn", "config.wsgi", "--bind", "0.0.0.0:8000", "--workers", "2", "--threads", "8"]
