FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 FAIRWEEK_DATA=/data

COPY requirements.txt /source/
RUN pip install --no-cache-dir --requirement /source/requirements.txt
COPY . /source/
RUN pip install --no-cache-dir --no-deps /source \
    && useradd --uid 1000 --create-home fairweek \
    && install --directory --owner fairweek --mode 700 /data

USER fairweek
WORKDIR /home/fairweek
VOLUME /data
EXPOSE 8000
CMD ["fairweek", "start", "--host", "0.0.0.0"]
