// One Wi-Fi setup in ns-3 3.37. It reads the setup from stdin, and prints its figures as JSON.
//
//   run NUMBER SECONDS
//   phy PLAIN_MBPS BANDWIDTH MCS STREAMS           802.11a ad hoc if PLAIN_MBPS is not 0, and otherwise 802.11ax
//   mac AMPDU_OCTETS BLOCK_ACK_WINDOW RTS          the window is from 64 to 256 MPDUs; RTS is 0 or 1
//   edca ap|client AC AIFSN CWMIN CWMAX TXOP_US    AC is BK, BE, VI or VO
//   ap X Y                                         in metres; all are on one channel
//   client X Y AP                                  APs and clients count from 1
//   flow CLIENT up|down AC OCTETS INTERVAL_US BURST WATCH    saturated if INTERVAL_US is 0
//
// Packets go straight into the device, without IP. Association and BlockAck agreements come before the measured span,
// and beacons stop after association.

#include <ns3/core-module.h>
#include <ns3/mobility-module.h>
#include <ns3/network-module.h>
#include <ns3/propagation-module.h>
#include <ns3/wifi-module.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <iostream>
#include <map>
#include <sstream>
#include <vector>

using namespace ns3;

namespace {

constexpr double ASSOCIATED_S = 1, TRAFFIC_S = 2, WARM_UP_S = 0.2;
constexpr unsigned SATURATED_DEPTH = 384, PLAIN_DEPTH = 8, QUEUE_PACKETS = 2048, ENDLESS = 1000000;
constexpr uint16_t EXPERIMENTAL_ETHERTYPE = 0x88b5;

const std::map<std::string, uint8_t> TIDS = {{"BK", 1}, {"BE", 0}, {"VI", 5}, {"VO", 6}};

struct Edca {
  bool ofAp;
  uint8_t tid;
  unsigned aifsn, cwMin, cwMax, txopUs;
};

struct Station {
  double x, y;
  unsigned ap;
  Ptr<WifiNetDevice> device;
};

struct Flow {
  unsigned client, octets, intervalUs, burst;
  bool isUp, isWatched;
  uint8_t tid;
  Ptr<WifiNetDevice> from, to;
  unsigned queued = 0;
  bool isFillDue = false;
  uint64_t deliveredOctets = 0;
};

struct Setup {
  unsigned run = 1, plainMbps = 0, bandwidth = 20, mcs = 0, streams = 1, ampduOctets = 65535, window = 256;
  double seconds = 1;
  bool hasRts = false;
  std::vector<Edca> edcas;
  std::vector<Station> aps, clients;
  std::vector<Flow> flows;
};

[[noreturn]] void Fail(const std::string& message) {
  std::cerr << message << '\n';
  std::exit(1);
}

/** Reads one of two words, and says whether it is the first. */
bool ReadEither(std::istream& words, const std::string& first, const std::string& second) {
  std::string word;
  if (words >> word && word != first && word != second) words.setstate(std::ios::failbit);
  return word == first;
}

uint8_t ReadTid(std::istream& words) {
  std::string ac;
  if (words >> ac && TIDS.count(ac)) return TIDS.at(ac);
  words.setstate(std::ios::failbit);
  return 0;
}

Setup ReadSetup(std::istream& input) {
  Setup setup;
  for (std::string line, kind; std::getline(input, line);) {
    std::istringstream words(line);
    if (!(words >> kind)) continue;
    bool isKnown = true;
    if (kind == "run") {
      words >> setup.run >> setup.seconds;
    } else if (kind == "phy") {
      words >> setup.plainMbps >> setup.bandwidth >> setup.mcs >> setup.streams;
    } else if (kind == "mac") {
      words >> setup.ampduOctets >> setup.window >> setup.hasRts;
    } else if (kind == "edca") {
      Edca& edca = setup.edcas.emplace_back();
      edca.ofAp = ReadEither(words, "ap", "client");
      edca.tid = ReadTid(words);
      words >> edca.aifsn >> edca.cwMin >> edca.cwMax >> edca.txopUs;
    } else if (kind == "ap") {
      Station& ap = setup.aps.emplace_back();
      words >> ap.x >> ap.y;
      ap.ap = setup.aps.size();
    } else if (kind == "client") {
      Station& client = setup.clients.emplace_back();
      words >> client.x >> client.y >> client.ap;
      isKnown = client.ap >= 1 && client.ap <= setup.aps.size();
    } else if (kind == "flow") {
      Flow& flow = setup.flows.emplace_back();
      words >> flow.client;
      flow.isUp = ReadEither(words, "up", "down");
      flow.tid = ReadTid(words);
      words >> flow.octets >> flow.intervalUs >> flow.burst >> flow.isWatched;
      isKnown = flow.client >= 1 && flow.client <= setup.clients.size();
    } else {
      isKnown = false;
    }
    if (!words || !isKnown) Fail("Cannot use the line: " + line);
  }
  if (setup.flows.empty() || setup.seconds <= 0) Fail("A setup needs a flow and a duration.");
  return setup;
}

/** The path loss of the `mac` lab. */
Ptr<YansWifiChannel> MakeChannel() {
  YansWifiChannelHelper channel;
  channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
  channel.AddPropagationLoss("ns3::ThreeLogDistancePropagationLossModel", "ReferenceLoss", DoubleValue(46.7),
                             "Exponent0", DoubleValue(2), "Distance1", DoubleValue(5), "Exponent1",
                             DoubleValue(3.5), "Exponent2", DoubleValue(3.5));
  return channel.Create();
}

class Experiment {
 public:
  explicit Experiment(Setup given) : setup(std::move(given)) {}

  void Run() {
    RngSeedManager::SetRun(setup.run);
    Build();
    RunUntil(ASSOCIATED_S);
    if (!setup.plainMbps) EndAssociation();
    OpenAgreements();
    RunUntil(TRAFFIC_S);
    StartFlows();
    RunUntil(TRAFFIC_S + WARM_UP_S);
    isMeasuring = true;
    const std::clock_t start = std::clock();
    RunUntil(TRAFFIC_S + WARM_UP_S + setup.seconds);
    Print(double(std::clock() - start) / CLOCKS_PER_SEC);
    Simulator::Destroy();
  }

 private:
  struct Origin {
    Flow* flow = nullptr;
    Time bornAt;
  };

  Setup setup;
  /** By a packet's UID. Frames of the MAC's own have no flow. */
  std::vector<Origin> origins;
  std::vector<double> latenciesMs;
  bool isMeasuring = false;

  static void RunUntil(double seconds) {
    Simulator::Stop(Seconds(seconds) - Simulator::Now());
    Simulator::Run();
  }

  void Build() {
    const unsigned queuePackets = QUEUE_PACKETS * setup.flows.size();
    Config::SetDefault("ns3::WifiMacQueue::MaxSize", QueueSizeValue(QueueSize(PACKETS, queuePackets)));
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Seconds(ENDLESS)));
    Config::SetDefault("ns3::StaWifiMac::MaxMissedBeacons", UintegerValue(ENDLESS));
    for (const auto& [ac, tid] : TIDS)
      Config::SetDefault("ns3::WifiMac::" + ac + "_MaxAmpduSize", UintegerValue(setup.ampduOctets));
    if (setup.plainMbps)
      for (const std::string limit : {"MaxSsrc", "MaxSlrc"})
        Config::SetDefault("ns3::WifiRemoteStationManager::" + limit, UintegerValue(ENDLESS));

    YansWifiPhyHelper phy;
    phy.SetChannel(MakeChannel());
    phy.Set("ChannelSettings", StringValue("{0, " + std::to_string(setup.bandwidth) + ", BAND_5GHZ, 0}"));
    for (const auto key : {"TxPowerStart", "TxPowerEnd"}) phy.Set(key, DoubleValue(20));
    for (const auto key : {"Antennas", "MaxSupportedTxSpatialStreams", "MaxSupportedRxSpatialStreams"})
      phy.Set(key, UintegerValue(setup.streams));

    const std::string mode = setup.plainMbps ? "OfdmRate" + std::to_string(setup.plainMbps) + "Mbps"
                                             : "HeMcs" + std::to_string(setup.mcs);
    WifiHelper wifi;
    wifi.SetStandard(setup.plainMbps ? WIFI_STANDARD_80211a : WIFI_STANDARD_80211ax);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue(mode), "ControlMode",
                                 StringValue("OfdmRate24Mbps"));
    if (!setup.plainMbps)
      wifi.ConfigHeOptions("GuardInterval", TimeValue(NanoSeconds(800)), "MpduBufferSize",
                           UintegerValue(setup.window));

    for (Station& ap : setup.aps) Install(ap, "ns3::ApWifiMac", wifi, phy);
    for (Station& client : setup.clients) Install(client, "ns3::StaWifiMac", wifi, phy);
    for (Flow& flow : setup.flows) {
      const Station& client = setup.clients[flow.client - 1];
      flow.from = client.device;
      flow.to = setup.aps[client.ap - 1].device;
      if (!flow.isUp) std::swap(flow.from, flow.to);
    }
  }

  void Install(Station& station, const std::string& role, const WifiHelper& wifi, const WifiPhyHelper& phy) {
    const auto node = CreateObject<Node>();
    const auto place = CreateObject<ConstantPositionMobilityModel>();
    place->SetPosition(Vector(station.x, station.y, 0));
    node->AggregateObject(place);

    WifiMacHelper mac;
    if (setup.plainMbps) mac.SetType("ns3::AdhocWifiMac", "QosSupported", BooleanValue(false));
    else mac.SetType(role, "Ssid", SsidValue(Ssid("bss" + std::to_string(station.ap))));
    station.device = DynamicCast<WifiNetDevice>(wifi.Install(phy, mac, node).Get(0));
    station.device->SetReceiveCallback(MakeCallback(&Experiment::OnReceive, this));
    // The attribute takes no threshold above 65,535, which would protect any longer A-MPDU. The setter takes any.
    station.device->GetRemoteStationManager()->SetRtsCtsThreshold(setup.hasRts ? 0 : UINT32_MAX);

    const auto watch = [this](Ptr<Txop> txop) {
      txop->GetWifiMacQueue()->TraceConnectWithoutContext("Dequeue", MakeCallback(&Experiment::OnDequeue, this));
    };
    if (setup.plainMbps) return watch(station.device->GetMac()->GetTxop());
    for (const auto& [ac, tid] : TIDS) watch(station.device->GetMac()->GetQosTxop(tid));
  }

  /** A client takes its EDCA parameters from each beacon, so they are set once those have stopped. */
  void EndAssociation() {
    for (const Station& client : setup.clients)
      if (!DynamicCast<StaWifiMac>(client.device->GetMac())->IsAssociated()) Fail("A client did not associate.");
    for (const Station& ap : setup.aps) ap.device->GetMac()->SetAttribute("BeaconGeneration", BooleanValue(false));
    Simulator::Schedule(MilliSeconds(10), [this] {
      for (const Edca& edca : setup.edcas)
        for (const Station& station : edca.ofAp ? setup.aps : setup.clients) {
          const auto txop = station.device->GetMac()->GetQosTxop(edca.tid);
          txop->SetAifsn(edca.aifsn);
          txop->SetMinCw(edca.cwMin);
          txop->SetMaxCw(edca.cwMax);
          txop->SetTxopLimit(MicroSeconds(edca.txopUs));
        }
    });
  }

  /** Each flow in turn sends two packets on an idle medium, which sets up its BlockAck agreement. */
  void OpenAgreements() {
    const double stepS = (TRAFFIC_S - ASSOCIATED_S) / (setup.flows.size() + 2);
    for (size_t n = 0; n < setup.flows.size(); n++)
      Simulator::Schedule(Seconds((n + 1) * stepS), [this, n] { Offer(setup.flows[n], 2); });
  }

  void StartFlows() {
    const auto random = CreateObject<UniformRandomVariable>();
    for (Flow& flow : setup.flows) {
      const Time phase = MicroSeconds(random->GetInteger(0, flow.intervalUs ? flow.intervalUs : 200));
      Simulator::Schedule(phase, flow.intervalUs ? &Experiment::Burst : &Experiment::Fill, this, &flow);
    }
  }

  void Offer(Flow& flow, unsigned count) {
    SocketPriorityTag priority;
    priority.SetPriority(flow.tid);
    for (; count && flow.queued < QUEUE_PACKETS; count--) {
      const auto packet = Create<Packet>(flow.octets);
      packet->AddPacketTag(priority);
      origins.resize(packet->GetUid() + 1);
      origins.back() = {&flow, Simulator::Now()};
      flow.queued++;
      flow.from->Send(packet, flow.to->GetAddress(), EXPERIMENTAL_ETHERTYPE);
    }
  }

  void Burst(Flow* flow) {
    Offer(*flow, flow->burst);
    Simulator::Schedule(MicroSeconds(flow->intervalUs), &Experiment::Burst, this, flow);
  }

  void Fill(Flow* flow) {
    flow->isFillDue = false;
    Offer(*flow, (setup.plainMbps ? PLAIN_DEPTH : SATURATED_DEPTH) - flow->queued);
  }

  Origin OriginOf(Ptr<const Packet> packet) const {
    return packet->GetUid() < origins.size() ? origins[packet->GetUid()] : Origin{};
  }

  /** An MPDU leaves its queue when it is acknowledged or given up. */
  void OnDequeue(Ptr<const WifiMpdu> mpdu) {
    Flow* flow = OriginOf(mpdu->GetPacket()).flow;
    if (!flow) return;
    flow->queued--;
    if (flow->intervalUs || flow->isFillDue || Simulator::Now() < Seconds(TRAFFIC_S)) return;
    flow->isFillDue = true;
    Simulator::ScheduleNow(&Experiment::Fill, this, flow);
  }

  bool OnReceive(Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t, const Address&) {
    const auto [flow, bornAt] = OriginOf(packet);
    if (!flow || !isMeasuring) return true;
    flow->deliveredOctets += flow->octets;
    if (flow->isWatched) latenciesMs.push_back(1000 * (Simulator::Now() - bornAt).GetSeconds());
    return true;
  }

  /** Of the sorted latencies, as JSON. */
  std::string Quantile(double share) const {
    if (latenciesMs.empty()) return "null";
    return std::to_string(latenciesMs[size_t(std::ceil(share * latenciesMs.size())) - 1]);
  }

  void Print(double cpuSeconds) {
    std::sort(latenciesMs.begin(), latenciesMs.end());
    double total = 0;
    std::string each;
    for (const Flow& flow : setup.flows) {
      const double mbps = 8e-6 * flow.deliveredOctets / setup.seconds;
      total += mbps;
      each += (each.empty() ? "" : ",") + std::to_string(mbps);
    }
    std::cout << "{\"mbps\":" << total << ",\"flowsMbps\":[" << each << "],\"p50Ms\":" << Quantile(0.5)
              << ",\"p99Ms\":" << Quantile(0.99) << ",\"cpuSeconds\":" << cpuSeconds << "}\n";
  }
};

}  // namespace

int main() { Experiment(ReadSetup(std::cin)).Run(); }
