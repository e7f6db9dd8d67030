<?php

declare(strict_types=1);

namespace Beadle\Api;

use Beadle\Json;

/** GraphQL over cURL. MyBB's `fetch_remote_file` sends no headers, and refuses local addresses and most ports. */
final class Client
{
    private const NOT_THE_REQUESTS_FAULT = ['UNAUTHENTICATED', 'FORBIDDEN', 'RATE_LIMITED', 'UNAVAILABLE'];

    private string $address;
    private string $token;
    /** One handle, so that a page's requests share a connection. */
    private $curl;

    public function __construct(string $address, string $token)
    {
        $this->address = $address;
        $this->token = $token;
    }

    /** @throws Failure */
    public function ask(string $query, array $variables, float $seconds): array
    {
        [$status, $body] = $this->post(Json::encode(['query' => $query, 'variables' => (object) $variables]), $seconds);
        $answer = json_decode($body, true);
        $error = $answer['errors'][0] ?? null;

        if (isset($error['message'], $error['extensions']['limit'], $error['extensions']['retryAfter'])) {
            throw new Busy($error['message'], max(1, (int) $error['extensions']['retryAfter']));
        }
        if (isset($error['message'], $error['extensions']['code'])) {
            throw in_array($error['extensions']['code'], self::NOT_THE_REQUESTS_FAULT, true)
                ? new Unavailable($error['message'])
                : new Refused($error['message'], $error['extensions']);
        }
        if ($status === 413) {
            throw new Refused("A proxy at {$this->address} found it too large.", ['code' => 'LIMIT_EXCEEDED']);
        }
        if ($status >= 300 && $status < 400) {
            throw new Unavailable("{$this->address} redirects (HTTP {$status}). Give the address that it leads to.");
        }
        if ($error !== null || !is_array($answer['data'] ?? null)) {
            $message = "What answered at {$this->address} (HTTP {$status}) is not Beadle's API.";
            throw in_array($status, [400, 403, 406], true) ? new Intercepted($message) : new Unavailable($message);
        }
        return $answer['data'];
    }

    private function post(string $body, float $seconds): array
    {
        if (!function_exists('curl_init')) {
            throw new Unavailable("PHP's cURL extension is not installed.");
        }
        $this->curl ??= curl_init();
        curl_setopt_array($this->curl, [
            CURLOPT_URL => "{$this->address}/graphql",
            CURLOPT_PROTOCOLS => CURLPROTO_HTTP | CURLPROTO_HTTPS,
            CURLOPT_FOLLOWLOCATION => false,
            CURLOPT_POSTFIELDS => $body,
            CURLOPT_HTTPHEADER => ['Content-Type: application/json', "Authorization: Bearer {$this->token}", 'Expect:'],
            CURLOPT_RETURNTRANSFER => true,
            CURLOPT_TIMEOUT_MS => max(1, (int) ($seconds * 1000)),
            // With signals, a time-out of under a second fails at once.
            CURLOPT_NOSIGNAL => true,
        ]);
        $answer = curl_exec($this->curl);

        if (curl_errno($this->curl) === CURLE_OPERATION_TIMEDOUT) {
            throw new TimedOut(sprintf('%s did not answer within %.1f seconds.', $this->address, $seconds));
        }
        if ($answer === false) {
            throw new Unavailable("{$this->address} cannot be reached: " . curl_error($this->curl));
        }
        return [curl_getinfo($this->curl, CURLINFO_RESPONSE_CODE), $answer];
    }
}
