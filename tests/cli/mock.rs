//! A registry on loopback, whose packages and faults each test chooses.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use serde_json::{Map, Value, json};

#[derive(Clone)]
pub struct Mock {
    /// `127.0.0.1:PORT`
    pub host: String,
    state: Arc<Mutex<State>>,
}

type Fault = Box<dyn FnMut(&Request) -> Option<Reply> + Send>;

struct State {
    packages: Value,
    fault: Fault,
    requests: Vec<Request>,
}

#[derive(Clone, Debug)]
pub struct Request {
    /// Without the first slash.
    pub path: String,
    headers: Vec<(String, String)>,
    pub body: String,
}

pub struct Reply {
    pub status: u16,
    pub headers: Vec<(&'static str, String)>,
    pub body: Vec<u8>,
    /// It promises more bytes than it sends, and then hangs up or falls silent.
    pub ending: Ending,
}

#[derive(PartialEq)]
pub enum Ending {
    Whole,
    Cut,
    Stalled,
}

impl Mock {
    /// Each package has `versions`, and may have `tags`, `deprecated` notes, `needs` and `times` by
    /// version, and the titles of `advisories` by range. `latest` is the last version.
    pub fn new(packages: Value) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let state = State { packages, fault: Box::new(|_| None), requests: Vec::new() };
        let mock = Self {
            host: listener.local_addr().unwrap().to_string(),
            state: Arc::new(state.into()),
        };
        let server = mock.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                let server = server.clone();
                std::thread::spawn(move || server.serve(stream.unwrap()));
            }
        });
        mock
    }

    pub fn url(&self) -> String {
        format!("http://{}/", self.host)
    }

    /// Where `fault` gives a reply, that takes the place of the usual one.
    pub fn failing(self, fault: impl FnMut(&Request) -> Option<Reply> + Send + 'static) -> Self {
        self.state.lock().unwrap().fault = Box::new(fault);
        self
    }

    pub fn publish(&self, name: &str, package: Value) {
        self.state.lock().unwrap().packages[name] = package;
    }

    /// Those since the last call, by path.
    pub fn requests(&self) -> Vec<Request> {
        let mut requests = std::mem::take(&mut self.state.lock().unwrap().requests);
        requests.sort_by(|a, b| a.path.cmp(&b.path));
        requests
    }

    /// The paths of those for metadata since the last call.
    pub fn asked(&self) -> Vec<String> {
        self.requests()
            .into_iter()
            .filter(|request| !request.is_for_advisories())
            .map(|request| request.path)
            .collect()
    }

    fn serve(&self, stream: TcpStream) {
        let mut reader = BufReader::new(stream);
        while let Some(request) = Request::read(&mut reader) {
            let mut state = self.state.lock().unwrap();
            let reply = (state.fault)(&request).unwrap_or_else(|| usual(&state.packages, &request));
            state.requests.push(request);
            drop(state);
            let length = reply.body.len() + usize::from(reply.ending != Ending::Whole);
            let headers: String =
                reply.headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")).collect();
            let head =
                format!("HTTP/1.1 {} X\r\ncontent-length: {length}\r\n{headers}\r\n", reply.status);
            let is_sent =
                reader.get_mut().write_all(&[head.as_bytes(), &reply.body].concat()).is_ok();
            if !is_sent || reply.ending == Ending::Cut {
                return;
            }
        }
    }
}

impl Request {
    fn read(reader: &mut impl BufRead) -> Option<Self> {
        let head: Vec<String> =
            reader.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
        let path = head.first()?.split(' ').nth(1)?.strip_prefix('/')?.to_owned();
        let headers = head[1..].iter().filter_map(|line| line.split_once(": "));
        let headers = headers.map(|(name, value)| (name.to_lowercase(), value.into())).collect();
        let mut request = Self { path, headers, body: String::new() };
        let length = request.header("content-length").map_or(0, |length| length.parse().unwrap());
        if length > 0 {
            assert_eq!(request.header("content-encoding"), Some("gzip"));
            let mut packed = Vec::new();
            reader.take(length).read_to_end(&mut packed).ok()?;
            flate2::read::GzDecoder::new(&packed[..]).read_to_string(&mut request.body).ok()?;
        }
        Some(request)
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(other, _)| other == name).map(|(_, value)| value.as_str())
    }

    pub fn is_for_advisories(&self) -> bool {
        self.path.ends_with("-/npm/v1/security/advisories/bulk")
    }

    pub fn is_abbreviated(&self) -> bool {
        self.header("accept").is_some_and(|accept| accept.contains("install-v1"))
    }
}

impl Reply {
    pub fn new(status: u16, body: impl Into<Vec<u8>>) -> Self {
        Self { status, headers: Vec::new(), body: body.into(), ending: Ending::Whole }
    }

    pub fn with(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }
}

fn usual(packages: &Value, request: &Request) -> Reply {
    if request.is_for_advisories() {
        let asked: Map<String, Value> = serde_json::from_str(&request.body).unwrap();
        let known = asked.keys().filter_map(|name| {
            let advisories = packages[name]["advisories"].as_object()?.iter().map(|(range, title)| {
                json!({ "title": title, "severity": "high", "url": "https://advisories.example/1", "vulnerable_versions": range })
            });
            Some((name.clone(), advisories.collect()))
        });
        return Reply::new(200, Value::Object(known.collect()).to_string());
    }
    let name = request.path.rsplit('/').next().unwrap().replace("%2f", "/");
    let Some(package) = packages.get(&name) else { return Reply::new(404, "{}") };
    let body = packument(&name, package, request.is_abbreviated()).to_string();
    let etag = format!("\"{}\"", body.len());
    let is_known = request.header("if-none-match") == Some(&etag);
    if is_known { Reply::new(304, "") } else { Reply::new(200, body) }.with("etag", etag)
}

pub fn packument(name: &str, package: &Value, is_abbreviated: bool) -> Value {
    let versions = package["versions"].as_array().unwrap();
    let mut whole = json!({ "name": name, "dist-tags": package["tags"], "versions": {} });
    if whole["dist-tags"]["latest"].is_null() {
        whole["dist-tags"]["latest"] = versions.last().cloned().unwrap_or_default();
    }
    for version in versions.iter().filter_map(Value::as_str) {
        whole["versions"][version] =
            json!({ "version": version, "deprecated": package["deprecated"][version] });
        if let Some(dependencies) = package["needs"].get(version) {
            whole["versions"][version]["dependencies"] = dependencies.clone();
        }
    }
    let times = package["times"].as_object().into_iter().flat_map(Map::values);
    whole["modified"] =
        times.filter_map(Value::as_str).max().unwrap_or("2020-01-01T00:00:00Z").into();
    if !is_abbreviated {
        whole["time"] = package["times"].clone();
    }
    whole
}
