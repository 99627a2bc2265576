#include "ethernet/frame.h"

#include <net/ethernet.h>
#include <netinet/ip.h>
#include <netinet/udp.h>
#include <string.h>
#include <zlib.h>

enum {
    BOARD_PORT = 7776,
    ETHER_AT = 8,
    IP_AT = ETHER_AT + sizeof(struct ether_header),
    UDP_AT = IP_AT + sizeof(struct iphdr),
    PAYLOAD_AT = UDP_AT + sizeof(struct udphdr),
};

static const uint8_t PREAMBLE[ETHER_AT] = {0x55, 0x55, 0x55, 0x55, 0x55, 0x55, 0x55, 0xd5};
static const uint32_t BOARD_IP = 0xc0a80132; /* 192.168.1.50 */

/* A station's hardware address follows from its IP address, as the board's does. */
static struct ether_header ether_header(uint32_t from, uint32_t to)
{
    struct ether_header header = {{0x02, 0x70}, {0x02, 0x70}, htons(ETHERTYPE_IP)};
    memcpy(header.ether_shost + 2, &from, sizeof from);
    memcpy(header.ether_dhost + 2, &to, sizeof to);
    return header;
}

/* RFC 1071, in the network's byte order. `sum` stands for words that come before these. */
static uint16_t checksum(uint32_t sum, const void *data, size_t size)
{
    const uint8_t *bytes = data;
    for (size_t i = 0; i < size; i++)
        sum += i % 2 ? bytes[i] : bytes[i] << 8;
    while (sum > UINT16_MAX)
        sum = (sum & UINT16_MAX) + (sum >> 16);
    return htons((uint16_t)~sum);
}

static uint32_t check_sequence(const struct frame *frame, size_t end)
{
    return htole32((uint32_t)crc32_z(0, frame->bytes + ETHER_AT, end - ETHER_AT));
}

void frame_to_board(const struct datagram *datagram, struct frame *frame)
{
    uint16_t length = (uint16_t)(sizeof(struct udphdr) + datagram->size);
    struct iphdr ip = {
        .version = IPVERSION,
        .ihl = sizeof ip / 4,
        .tot_len = htons(sizeof ip + length),
        .frag_off = htons(IP_DF),
        .ttl = IPDEFTTL,
        .protocol = IPPROTO_UDP,
        .saddr = datagram->host.sin_addr.s_addr,
        .daddr = htonl(BOARD_IP),
    };
    ip.check = checksum(0, &ip, sizeof ip);
    struct ether_header ether = ether_header(ip.saddr, ip.daddr);
    struct udphdr udp = {
        .source = datagram->host.sin_port, .dest = htons(BOARD_PORT), .len = htons(length)};

    uint8_t *bytes = frame->bytes;
    size_t end = PAYLOAD_AT + datagram->size;
    memcpy(bytes, PREAMBLE, sizeof PREAMBLE);
    memcpy(bytes + ETHER_AT, &ether, sizeof ether);
    memcpy(bytes + IP_AT, &ip, sizeof ip);
    memcpy(bytes + UDP_AT, &udp, sizeof udp);
    memcpy(bytes + PAYLOAD_AT, datagram->payload, datagram->size);

    /* UDP's checksum takes in the two addresses, which end the IP header. */
    size_t addresses_at = IP_AT + offsetof(struct iphdr, saddr);
    udp.check = checksum(IPPROTO_UDP + length, bytes + addresses_at, end - addresses_at);
    udp.check = udp.check ? udp.check : UINT16_MAX;
    memcpy(bytes + UDP_AT, &udp, sizeof udp);

    while (end < ETHER_AT + ETH_ZLEN)
        bytes[end++] = 0;
    uint32_t sequence = check_sequence(frame, end);
    memcpy(bytes + end, &sequence, sizeof sequence);
    frame->size = end + sizeof sequence;
}

bool frame_from_board(const struct frame *frame, struct datagram *datagram)
{
    if (frame->size < ETHER_AT + ETHER_MIN_LEN)
        return false;
    const uint8_t *bytes = frame->bytes;
    size_t end = frame->size - ETHER_CRC_LEN;
    uint32_t sequence = check_sequence(frame, end);
    struct iphdr ip;
    struct udphdr udp;
    memcpy(&ip, bytes + IP_AT, sizeof ip);
    memcpy(&udp, bytes + UDP_AT, sizeof udp);
    struct ether_header ether = ether_header(ip.saddr, ip.daddr);

    if (memcmp(bytes, PREAMBLE, sizeof PREAMBLE) != 0 ||
        memcmp(bytes + end, &sequence, sizeof sequence) != 0 ||
        memcmp(bytes + ETHER_AT, &ether, sizeof ether) != 0 || checksum(0, &ip, sizeof ip) ||
        ip.protocol != IPPROTO_UDP || ntohl(ip.saddr) != BOARD_IP ||
        ntohs(udp.source) != BOARD_PORT || ntohs(udp.len) != end - UDP_AT)
        return false;

    datagram->host = (struct sockaddr_in){AF_INET, udp.dest, {ip.daddr}};
    datagram->size = end - PAYLOAD_AT;
    memcpy(datagram->payload, bytes + PAYLOAD_AT, datagram->size);
    return true;
}
