import { lazy } from "@deplark/bazel";

/** Well-known packages that another package or the standard library loads if they are installed. */
const BACKENDS = `
  aiodns aiosqlite asyncpg bcrypt bottleneck brotli cchardet chardet cryptography cx_oracle
  email_validator eventlet fastparquet gcsfs gevent greenlet gunicorn h2 hiredis html5lib
  httptools ipykernel jaxlib kaleido keyring libtpu lxml lz4 mysqlclient numexpr openpyxl oracledb
  pg8000 psycopg psycopg2 pyarrow pymysql pyodbc pysocks python_multipart python_snappy s3fs
  sentencepiece setuptools tables tabulate tzdata uvicorn uvloop websockets xlrd xlsxwriter zstandard`;

const backends = lazy(() => new Set(BACKENDS.trim().split(/\s+/)));

/** Well-known packages with so many optional features that any other package may serve one. */
const HOSTS = `
  aiohttp anyio apache_airflow apache_beam celery dask datasets django fastapi fsspec geopandas
  gym gymnasium httpx ipython jax keras kombu langchain langchain_community langchain_core
  lightning matplotlib mlflow networkx pandas plotly polars pyarrow pydantic pyspark
  pytorch_lightning ray scikit_image scikit_learn seaborn sphinx sqlalchemy starlette statsmodels
  sympy tensorflow tensorflow_datasets torch transformers uvicorn xarray`;

const openHosts = lazy(() => new Set(HOSTS.trim().split(/\s+/)));

const STUBS = /^(?:types|stubs|mypy_boto3)_|_(?:stubs|types)$/;
const TEST_TOOL = /^(?:pytest|coverage|nose2?|flaky)(?:_|$)|_pytest$/;

/** Whether a package only tells a type checker about another. */
export function isStubs(name: string): boolean {
  return STUBS.test(name);
}

/** Whether a package runs tests, or is found by a package that does. */
export function isTestTool(name: string): boolean {
  return TEST_TOOL.test(name);
}

/** Says why a package may be loaded without an import, given the packages that the program imports. */
export function reasonToLoad(name: string, hosts: readonly string[]): string | undefined {
  const host = hosts.find((each) => name.startsWith(`${each}_`));
  if (host !== undefined) return `its name suggests a plugin of ${host}`;
  const isBackend = backends().has(name.replace(/_binary$/, ""));
  if (isBackend) return "other packages load it if it is installed";
  const open = hosts.find((each) => each !== name && openHosts().has(each));
  return open && `the rule uses ${open}, which loads optional packages if they are installed`;
}
