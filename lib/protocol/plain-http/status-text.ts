// From 200 on, a line for each hundred; a status is its line's plus its position. As Node has them.
const texts = [
  'OK|Created|Accepted|Non-Authoritative Information|No Content|Reset Content|Partial Content|' +
    `Multi-Status|Already Reported${'|'.repeat(18)}IM Used`,
  'Multiple Choices|Moved Permanently|Found|See Other|Not Modified|Use Proxy||Temporary Redirect|' +
    'Permanent Redirect',
  'Bad Request|Unauthorized|Payment Required|Forbidden|Not Found|Method Not Allowed|Not Acceptable|' +
    'Proxy Authentication Required|Request Timeout|Conflict|Gone|Length Required|Precondition Failed|' +
    'Payload Too Large|URI Too Long|Unsupported Media Type|Range Not Satisfiable|Expectation Failed|' +
    "I'm a Teapot|||Misdirected Request|Unprocessable Entity|Locked|Failed Dependency|Too Early|" +
    'Upgrade Required||Precondition Required|Too Many Requests||Request Header Fields Too Large' +
    `${'|'.repeat(20)}Unavailable For Legal Reasons`,
  'Internal Server Error|Not Implemented|Bad Gateway|Service Unavailable|Gateway Timeout|' +
    'HTTP Version Not Supported|Variant Also Negotiates|Insufficient Storage|Loop Detected|' +
    'Bandwidth Limit Exceeded|Not Extended|Network Authentication Required',
].map((line) => line.split('|'));

export const statusText = (status: number): string =>
  texts[Math.floor(status / 100) - 2]?.[status % 100] || 'unknown';
